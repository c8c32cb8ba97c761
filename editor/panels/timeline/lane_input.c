/* The pointer in the lanes. A drag of cues changes the document only when it is dropped. */
#include "editor/actions/actions.h"
#include "editor/actions/edit_actions.h"
#include "editor/model/key_edits.h"
#include "editor/panels/timeline/parts.h"

enum { EDGE_POINTS = 7 };

struct hit {
    size_t track;
    const struct cue *cue; /* or NULL */
    struct node *key;      /* or NULL */
    int part;              /* as in a shift */
};

static struct span span_of(const struct cue *cue)
{
    return (struct span){cue->start_us, cue_end_us(cue)};
}

static void hit_within(const struct timeline *timeline, SDL_Rect box, struct hit *hit)
{
    const struct ui *ui = timeline->ui;
    const struct node *keys = cue_keys(hit->cue->node);
    int edge = MIN(px(ui, EDGE_POINTS), box.w / 4);
    hit->part = ui->pointer.x < box.x + edge            ? SHIFT_START
                : ui->pointer.x >= box.x + box.w - edge ? SHIFT_END
                                                        : SHIFT_WHOLE;
    for (struct node *key = keys ? keys->first_child : NULL; key; key = key->next) {
        SDL_Point at = key_point(timeline, strip_box(ui, box),
                                 key_time_us(timeline->session->outline.show, hit->cue, key));
        if (abs(at.x - ui->pointer.x) + abs(at.y - ui->pointer.y) <= px(ui, KEY_POINTS + 3)) {
            hit->key = key;
        }
    }
}

static struct hit hit_at_pointer(const struct timeline *timeline, int origin)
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

static void select_hit(struct timeline *timeline, const struct hit *hit)
{
    struct selection *selection = &timeline->session->selection;
    const struct show *show = timeline->session->outline.show;
    const struct node *node = hit->cue ? hit->cue->node : NULL;
    timeline->track = hit->track < show->tracks.count ? show->tracks.items[hit->track].node : NULL;
    if (timeline->ui->modifiers & (KMOD_SHIFT | KMOD_CTRL) && node_is_a(selection->main, "cue")) {
        selection_toggle(selection, node);
    } else if (node && selection_has(selection, node)) {
        selection_add(selection, node);
    } else {
        selection_only(selection, node);
    }
}

static void press(struct timeline *timeline, const struct hit *hit, int origin)
{
    select_hit(timeline, hit);
    struct lane_drag *drag = &timeline->drag;
    *drag = (struct lane_drag){.kind = DRAG_BAND,
                               .track = hit->track,
                               .pressed_us = view_time(&timeline->view, timeline->ui->pointer.x),
                               .pressed_y = timeline->ui->pointer.y - origin};
    if (hit->cue) {
        drag->kind = hit->key                                                       ? DRAG_KEY
                     : selection_has(&timeline->session->selection, hit->cue->node) ? DRAG_CUES
                                                                                    : DRAG_NOTHING;
        drag->cue = editable(hit->cue->node);
        drag->key = hit->key;
        drag->grabbed = span_of(hit->cue);
        drag->shift.part = hit->part;
    }
}

/* A whole cue snaps by whichever end meets something, and else by its start to the grid. */
static void aim_shift(struct timeline *timeline, int origin)
{
    struct lane_drag *drag = &timeline->drag;
    struct shift *shift = &drag->shift;
    struct editing editing = session_editing(timeline->session);
    int64_t moved_us = view_time(&timeline->view, timeline->ui->pointer.x) - drag->pressed_us;
    int64_t start_us = drag->grabbed.start_us + moved_us;
    int64_t end_us = drag->grabbed.end_us + moved_us;
    bool is_whole = shift->part == SHIFT_WHOLE;
    bool by_end = is_whole ? !magnet_time(timeline, &start_us) && magnet_time(timeline, &end_us)
                           : shift->part == SHIFT_END;
    bool has_moved = abs(timeline->ui->pointer.x - view_x(&timeline->view, drag->pressed_us)) >
                     px(timeline->ui, 3);
    shift->from_us = by_end ? drag->grabbed.end_us : drag->grabbed.start_us;
    shift->to_us = has_moved ? snapped_time(timeline, by_end ? end_us : start_us) : shift->from_us;
    if (!is_whole) {
        return;
    }
    int last = (int)editing.show->tracks.count - 1;
    shift->tracks = (int)lane_at(timeline, timeline->ui->pointer.y - origin) - (int)drag->track;
    for (struct picked picked = {0}; next_picked(&editing, &picked);) {
        shift->tracks = MAX(-(int)picked.track, MIN(shift->tracks, last - (int)picked.track));
        shift->to_us = MAX(shift->to_us, shift->from_us - picked.cue->start_us);
    }
}

static bool find_cue(struct session *session, const struct node *node, struct picked *picked)
{
    struct editing editing = session_editing(session);
    while (next_picked(&editing, picked)) {
        if (picked->cue->node == node) {
            return true;
        }
    }
    return false;
}

/* Unlike cues, a key moves in the document as it is dragged, so that the colours follow. */
static void drag_key(struct timeline *timeline, bool is_dropped)
{
    struct session *session = timeline->session;
    int64_t time_us = snapped_time(timeline, view_time(&timeline->view, timeline->ui->pointer.x));
    struct editing editing = session_editing(session);
    struct picked picked = {0};
    if (time_us + 1 != timeline->drag.shift.to_us &&
        find_cue(timeline->session, timeline->drag.cue, &picked)) {
        timeline->drag.shift.to_us = time_us + 1; /* so that the 0 of a new drag is no time */
        document_abandon(&session->document);
        edit_move_key(&editing, picked.cue, timeline->drag.key, time_us);
    }
    if (is_dropped) {
        session_commit(session, "Move key");
    }
}

/* A box that catches no cue and stays in its lane draws a new one. */
static void drop_band(struct editor_ui *editor, int origin)
{
    const struct outline *outline = &editor->session.outline;
    const struct lane_drag *drag = &editor->timeline.drag;
    SDL_Rect band = box_between(
        (SDL_Point){view_x(&editor->timeline.view, drag->pressed_us), origin + drag->pressed_y},
        editor->ui.pointer);
    bool has_caught = false;
    for (size_t i = 0; i < outline->show->tracks.count; i++) {
        int top = origin + lane_top(&editor->timeline, i);
        for (size_t j = 0; j < outline->lanes[i].cues.count; j++) {
            const struct lane_cue *own = &outline->lanes[i].cues.items[j];
            SDL_Rect box = cue_box(&editor->timeline, top, own->row, span_of(own->cue));
            if (SDL_HasIntersection(&box, &band)) {
                selection_add(&editor->session.selection, own->cue->node);
                has_caught = true;
            }
        }
    }
    if (!has_caught && editor->timeline.track &&
        lane_at(&editor->timeline, editor->ui.pointer.y - origin) == drag->track) {
        ask_for_cue_over(
            editor, (struct span){
                        snapped_time(&editor->timeline, view_time(&editor->timeline.view, band.x)),
                        snapped_time(&editor->timeline,
                                     view_time(&editor->timeline.view, band.x + band.w))});
    }
}

static void follow_drag(struct editor_ui *editor, SDL_Rect box, bool is_dropped)
{
    struct ui *ui = &editor->ui;
    struct editing editing = session_editing(&editor->session);
    int beyond = ui->pointer.x - MAX(box.x, MIN(ui->pointer.x, box.x + box.w - px(ui, 12)));
    int origin = box.y - editor->timeline.lane_scroll.offset;
    view_pan(&editor->timeline.view, beyond / 3.0);
    ui->wants_frame |= beyond != 0;
    editor->timeline.drag.is_moving = !is_dropped;
    if (editor->timeline.drag.kind == DRAG_CUES) {
        aim_shift(&editor->timeline, origin);
    } else if (editor->timeline.drag.kind == DRAG_KEY) {
        drag_key(&editor->timeline, is_dropped);
    }
    if (is_dropped && editor->timeline.drag.kind == DRAG_CUES) {
        edit_shift_cues(&editing, &editor->timeline.drag.shift);
        session_commit(&editor->session,
                       editor->timeline.drag.shift.part == SHIFT_WHOLE ? "Move" : "Resize");
    } else if (is_dropped && editor->timeline.drag.kind == DRAG_BAND) {
        drop_band(editor, origin);
    }
}

static void add_at_pointer(struct editor_ui *editor, const struct hit *hit)
{
    struct editing editing = session_editing(&editor->session);
    int64_t time_us =
        snapped_time(&editor->timeline, view_time(&editor->timeline.view, editor->ui.pointer.x));
    if (hit->cue && time_us >= hit->cue->start_us && time_us < cue_end_us(hit->cue)) {
        edit_add_key(&editing, &(struct picked){hit->cue, hit->track, 0}, time_us);
        session_commit(&editor->session, "Add key");
    } else if (!hit->cue && editor->timeline.track) {
        ask_for_cue_over(editor, (struct span){time_us, time_us});
    }
}

void lanes_take_input(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct touch touch = ui_touch(ui, ui_id_of(&editor->timeline.drag, "lanes"), box);
    int origin = box.y - editor->timeline.lane_scroll.offset;
    struct hit hit = touch.hovered && !touch.dragging ? hit_at_pointer(&editor->timeline, origin)
                                                      : (struct hit){0};
    if (hit.key || hit.part != SHIFT_WHOLE ||
        (touch.dragging && editor->timeline.drag.shift.part != SHIFT_WHOLE)) {
        ui->cursor = SDL_SYSTEM_CURSOR_SIZEWE;
    }
    if (touch.pressed || touch.asked_menu) {
        press(&editor->timeline, &hit, origin);
    }
    if (touch.doubled || (touch.asked_menu && !hit.cue)) {
        editor->timeline.drag.kind = DRAG_NOTHING;
        add_at_pointer(editor, &hit);
    } else if (touch.asked_menu) {
        actions_open_context_menu(editor);
    } else if (touch.dragging) {
        follow_drag(editor, box, touch.dropped);
    } else if (touch.clicked && editor->timeline.drag.kind == DRAG_BAND &&
               !editor->session.playhead.playing) {
        playhead_seek(&editor->session.playhead,
                      snapped_time(&editor->timeline, editor->timeline.drag.pressed_us));
    } else if (touch.clicked && hit.cue && !(ui->modifiers & (KMOD_SHIFT | KMOD_CTRL))) {
        selection_only(&editor->session.selection, hit.cue->node);
    }
}
