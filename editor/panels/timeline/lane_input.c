/* Mouse input in the lanes. Dragged cues change the document only when they are dropped. */
#include "editor/actions/actions.h"
#include "editor/actions/edit_actions.h"
#include "editor/model/key_edits.h"
#include "editor/panels/timeline/parts.h"

enum { EDGE_POINTS = 7 };

struct hit {
    size_t track;
    const struct cue *cue; /* or NULL */
    struct node *key;      /* or NULL */
    int part;              /* SHIFT_WHOLE, SHIFT_START or SHIFT_END */
};

static struct span span_of(const struct cue *cue)
{
    return (struct span){cue->start_us, cue_end_us(cue)};
}

static void hit_within(const struct timeline_state *timeline, SDL_Rect box, struct hit *hit)
{
    const struct ui *ui = timeline->ui;
    const struct node *keys = cue_keys(hit->cue->node);
    int edge = MIN(px(ui, EDGE_POINTS), box.w / 4);
    hit->part = ui->pointer.x < box.x + edge            ? SHIFT_START
                : ui->pointer.x >= box.x + box.w - edge ? SHIFT_END
                                                        : SHIFT_WHOLE;
    for (struct node *key = keys ? keys->first_child : NULL; key; key = key->next) {
        SDL_Point at = key_point(timeline, color_bar_box(ui, box),
                                 key_time_us(timeline->session->outline.show, hit->cue, key));
        if (abs(at.x - ui->pointer.x) + abs(at.y - ui->pointer.y) <= px(ui, KEY_POINTS + 3)) {
            hit->key = key;
        }
    }
}

static struct hit hit_at_pointer(const struct timeline_state *timeline, int origin)
{
    struct hit hit = {.track = lane_at(timeline, timeline->ui->pointer.y - origin)};
    if (hit.track == timeline->session->outline.show->tracks.count) {
        return hit;
    }
    const struct lane *lane = &timeline->session->outline.lanes[hit.track];
    int top = origin + lane_top(timeline, hit.track);
    for (size_t i = lane->cues.count; !hit.cue && i-- > 0;) {
        SDL_Rect box =
            cue_box(timeline, top, lane->cues.items[i].row, span_of(lane->cues.items[i].cue));
        box.w++;
        if (SDL_PointInRect(&timeline->ui->pointer, &box)) {
            hit.cue = lane->cues.items[i].cue;
            hit_within(timeline, box, &hit);
        }
    }
    return hit;
}

static void select_hit(struct timeline_state *timeline, const struct hit *hit)
{
    struct selection *selection = &timeline->session->selection;
    const struct show *show = timeline->session->outline.show;
    const struct node *node = hit->cue ? hit->cue->node : NULL;
    timeline->track = hit->track < show->tracks.count ? show->tracks.items[hit->track].node : NULL;
    if (timeline->ui->modifiers & (KMOD_SHIFT | KMOD_CTRL) &&
        node_is_a(selection->primary, "cue")) {
        selection_toggle(selection, node);
    } else if (node && selection_has(selection, node)) {
        selection_add(selection, node);
    } else {
        selection_set(selection, node);
    }
}

static void press(struct timeline_state *timeline, const struct hit *hit, int origin)
{
    select_hit(timeline, hit);
    struct lane_drag *drag = &timeline->drag;
    *drag = (struct lane_drag){.kind = DRAG_BOX,
                               .track = hit->track,
                               .pressed_us = view_time(&timeline->view, timeline->ui->pointer.x),
                               .pressed_y = timeline->ui->pointer.y - origin};
    if (hit->cue) {
        drag->kind = hit->key                                                       ? DRAG_KEY
                     : selection_has(&timeline->session->selection, hit->cue->node) ? DRAG_CUES
                                                                                    : DRAG_NONE;
        drag->cue = editable(hit->cue->node);
        drag->key = hit->key;
        drag->grabbed = span_of(hit->cue);
        drag->shift.part = hit->part;
    }
}

/*
 * A moved cue snaps by whichever end is near a snap target. Otherwise its start snaps to the grid.
 */
static void update_shift(struct timeline_state *timeline, int origin)
{
    struct lane_drag *drag = &timeline->drag;
    struct shift *shift = &drag->shift;
    struct edit_context context = session_edit_context(timeline->session);
    int64_t moved_us = view_time(&timeline->view, timeline->ui->pointer.x) - drag->pressed_us;
    int64_t start_us = drag->grabbed.start_us + moved_us;
    int64_t end_us = drag->grabbed.end_us + moved_us;
    bool is_whole = shift->part == SHIFT_WHOLE;
    bool by_end = is_whole
                      ? !snap_to_object(timeline, &start_us) && snap_to_object(timeline, &end_us)
                      : shift->part == SHIFT_END;
    bool has_moved = abs(timeline->ui->pointer.x - view_x(&timeline->view, drag->pressed_us)) >
                     px(timeline->ui, 3);
    shift->from_us = by_end ? drag->grabbed.end_us : drag->grabbed.start_us;
    shift->to_us = has_moved ? snapped_time(timeline, by_end ? end_us : start_us) : shift->from_us;
    if (!is_whole) {
        return;
    }
    int last = (int)context.show->tracks.count - 1;
    shift->tracks = (int)lane_at(timeline, timeline->ui->pointer.y - origin) - (int)drag->track;
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        shift->tracks = MAX(-(int)iterator.track, MIN(shift->tracks, last - (int)iterator.track));
        shift->to_us = MAX(shift->to_us, shift->from_us - iterator.cue->start_us);
    }
}

static bool find_cue(struct session *session, const struct node *node,
                     struct cue_iterator *iterator)
{
    struct edit_context context = session_edit_context(session);
    while (next_selected_cue(&context, iterator)) {
        if (iterator->cue->node == node) {
            return true;
        }
    }
    return false;
}

/* Unlike a cue, a key is edited during the drag, so that the cue's colours update. */
static void drag_key(struct timeline_state *timeline, bool is_dropped)
{
    struct session *session = timeline->session;
    int64_t time_us = snapped_time(timeline, view_time(&timeline->view, timeline->ui->pointer.x));
    struct edit_context context = session_edit_context(session);
    struct cue_iterator iterator = {0};
    if (time_us + 1 != timeline->drag.shift.to_us &&
        find_cue(timeline->session, timeline->drag.cue, &iterator)) {
        timeline->drag.shift.to_us = time_us + 1; /* + 1, so that a new drag's 0 matches no time */
        document_revert_pending(&session->document);
        edit_move_key(&context, iterator.cue, timeline->drag.key, time_us);
    }
    if (is_dropped) {
        session_commit(session, "Move key");
    }
}

/* Selects the cues in the dragged box. An empty box within one lane offers to add a cue instead. */
static void drop_box(struct editor_ui *editor, int origin)
{
    const struct outline *outline = &editor->session.outline;
    const struct lane_drag *drag = &editor->timeline.drag;
    SDL_Rect dragged = box_between(
        (SDL_Point){view_x(&editor->timeline.view, drag->pressed_us), origin + drag->pressed_y},
        editor->ui.pointer);
    bool has_selected = false;
    for (size_t i = 0; i < outline->show->tracks.count; i++) {
        int top = origin + lane_top(&editor->timeline, i);
        for (size_t j = 0; j < outline->lanes[i].cues.count; j++) {
            const struct lane_cue *entry = &outline->lanes[i].cues.items[j];
            SDL_Rect box = cue_box(&editor->timeline, top, entry->row, span_of(entry->cue));
            if (SDL_HasIntersection(&box, &dragged)) {
                selection_add(&editor->session.selection, entry->cue->node);
                has_selected = true;
            }
        }
    }
    if (!has_selected && editor->timeline.track &&
        lane_at(&editor->timeline, editor->ui.pointer.y - origin) == drag->track) {
        ask_for_cue_in_span(
            editor,
            (struct span){
                snapped_time(&editor->timeline, view_time(&editor->timeline.view, dragged.x)),
                snapped_time(&editor->timeline,
                             view_time(&editor->timeline.view, dragged.x + dragged.w))});
    }
}

static void follow_drag(struct editor_ui *editor, SDL_Rect box, bool is_dropped)
{
    struct ui *ui = &editor->ui;
    struct edit_context context = session_edit_context(&editor->session);
    int beyond = ui->pointer.x - MAX(box.x, MIN(ui->pointer.x, box.x + box.w - px(ui, 12)));
    int origin = box.y - editor->timeline.lane_scroll.offset;
    view_pan(&editor->timeline.view, beyond / 3.0);
    ui->wants_frame |= beyond != 0;
    editor->timeline.drag.is_moving = !is_dropped;
    if (editor->timeline.drag.kind == DRAG_CUES) {
        update_shift(&editor->timeline, origin);
    } else if (editor->timeline.drag.kind == DRAG_KEY) {
        drag_key(&editor->timeline, is_dropped);
    }
    if (is_dropped && editor->timeline.drag.kind == DRAG_CUES) {
        edit_shift_cues(&context, &editor->timeline.drag.shift);
        session_commit(&editor->session,
                       editor->timeline.drag.shift.part == SHIFT_WHOLE ? "Move" : "Resize");
    } else if (is_dropped && editor->timeline.drag.kind == DRAG_BOX) {
        drop_box(editor, origin);
    }
}

static void add_at_pointer(struct editor_ui *editor, const struct hit *hit)
{
    struct edit_context context = session_edit_context(&editor->session);
    int64_t time_us =
        snapped_time(&editor->timeline, view_time(&editor->timeline.view, editor->ui.pointer.x));
    if (hit->cue && time_us >= hit->cue->start_us && time_us < cue_end_us(hit->cue)) {
        edit_add_key(&context, &(struct cue_iterator){hit->cue, hit->track, 0}, time_us);
        session_commit(&editor->session, "Add key");
    } else if (!hit->cue && editor->timeline.track) {
        ask_for_cue_in_span(editor, (struct span){time_us, time_us});
    }
}

void lanes_handle_input(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct ui_response response = ui_interact(ui, ui_id_of(&editor->timeline.drag, "lanes"), box);
    int origin = box.y - editor->timeline.lane_scroll.offset;
    struct hit hit = response.hovered && !response.dragging
                         ? hit_at_pointer(&editor->timeline, origin)
                         : (struct hit){0};
    if (hit.key || hit.part != SHIFT_WHOLE ||
        (response.dragging && editor->timeline.drag.shift.part != SHIFT_WHOLE)) {
        ui->cursor = SDL_SYSTEM_CURSOR_SIZEWE;
    }
    if (response.pressed || response.right_clicked) {
        press(&editor->timeline, &hit, origin);
    }
    if (response.double_clicked || (response.right_clicked && !hit.cue)) {
        editor->timeline.drag.kind = DRAG_NONE;
        add_at_pointer(editor, &hit);
    } else if (response.right_clicked) {
        actions_open_context_menu(editor);
    } else if (response.dragging) {
        follow_drag(editor, box, response.dropped);
    } else if (response.clicked && editor->timeline.drag.kind == DRAG_BOX &&
               !editor->session.playhead.playing) {
        playhead_seek(&editor->session.playhead,
                      snapped_time(&editor->timeline, editor->timeline.drag.pressed_us));
    } else if (response.clicked && hit.cue && !(ui->modifiers & (KMOD_SHIFT | KMOD_CTRL))) {
        selection_set(&editor->session.selection, hit.cue->node);
    }
}
