/* Mouse input in the lanes. Dragged cues change the document only when they are dropped. */
#include "editor/actions/actions.h"
#include "editor/actions/cue_actions.h"
#include "editor/model/pattern_edits.h"
#include "editor/panels/timeline/cue_handles.h"
#include "engine/show/patterns.h"

enum { EDGE_POINTS = 7 };

struct hit {
    struct cue_view view;  /* its cue is NULL if there is none under the pointer */
    struct lane_drag drag; /* what a press there would start */
};

static void hit_within(struct hit *hit)
{
    const struct ui *ui = hit->view.timeline->ui;
    const SDL_Rect box = hit->view.box;
    const int edge = MIN(px(ui, EDGE_POINTS), box.w / 4);
    hit->drag.cue = editable(hit->view.cue->node);
    hit->drag.grabbed = span_of_cue(hit->view.cue);
    if (!cue_handle_at_pointer(&hit->view, &hit->drag)) {
        hit->drag.kind = DRAG_CUES;
        hit->drag.shift.part = ui->pointer.x < box.x + edge            ? SHIFT_START
                               : ui->pointer.x >= box.x + box.w - edge ? SHIFT_END
                                                                       : SHIFT_WHOLE;
    }
}

static struct hit hit_at_pointer(struct timeline_state *timeline, int origin)
{
    const struct outline *outline = &timeline->session->outline;
    const SDL_Point pointer = timeline->ui->pointer;
    struct hit hit = {.view.timeline = timeline,
                      .drag = {.kind = DRAG_BOX,
                               .track = lane_at(timeline, pointer.y - origin),
                               .pressed_us = view_time(&timeline->view, pointer.x),
                               .pressed_y = pointer.y - origin}};
    if (hit.drag.pressed_y < lane_top(timeline, hit.drag.track)) { /* on a folder's heading */
        hit.drag.track = outline->show->tracks.count;
    }
    if (hit.drag.track == outline->show->tracks.count) {
        return hit;
    }
    const struct lane *lane = &outline->lanes[hit.drag.track];
    for (size_t i = lane->cues.count; !hit.view.cue && i-- > 0;) {
        const struct lane_cue *entry = &lane->cues.items[i];
        SDL_Rect box = cue_box(timeline, origin, lane, entry->row, span_of_cue(entry->cue));
        if (SDL_PointInRect(&pointer, &(SDL_Rect){box.x, box.y - 1, box.w + 1, box.h + 2})) {
            hit.view = (struct cue_view){timeline, entry->cue, box};
            hit_within(&hit);
        }
    }
    return hit;
}

static bool is_adding(const struct ui *ui)
{
    return ui->modifiers & (KMOD_SHIFT | KMOD_CTRL);
}

static void select_only(struct timeline_state *timeline, const struct cue *cue)
{
    struct edit_context context = session_edit_context(timeline->session);
    selection_clear(context.selection);
    if (cue) {
        select_pattern_partners(&context, cue);
    }
}

/* A selected cue stays selected until the release, because the press may begin a drag. */
static void press(struct timeline_state *timeline, const struct hit *hit)
{
    struct selection *selection = &timeline->session->selection;
    const struct show *show = timeline->session->outline.show;
    const struct node *node = hit->drag.cue;
    const bool adds = is_adding(timeline->ui) && node_is_a(selection->primary, "cue");
    timeline->drag = hit->drag;
    timeline->drag.deselects = adds && selection_has(selection, node);
    timeline->track =
        hit->drag.track < show->tracks.count ? show->tracks.items[hit->drag.track].node : NULL;
    if (hit->drag.key) {
        selection_set(selection, hit->drag.key);
    } else if (adds || selection_has(selection, node)) {
        selection_add(selection, node);
    } else {
        select_only(timeline, hit->view.cue);
    }
}

/* Returns how many shown lanes lie between two tracks; negative if `to` is above `from`. */
static int lanes_between(const struct outline *outline, size_t from, size_t to)
{
    int count = 0;
    for (size_t i = MIN(from, to); i < MAX(from, to); i++) {
        count += !outline->lanes[to > from ? i + 1 : i].is_hidden;
    }
    return to > from ? count : -count;
}

/* Keeps the selection in shape, by stopping it when any of its cues reaches an end. */
static void limit_move(struct timeline_state *timeline, size_t wanted_track)
{
    struct edit_context context = session_edit_context(timeline->session);
    const struct outline *outline = context.outline;
    struct shift *shift = &timeline->drag.shift;
    const size_t last = context.show->tracks.count - 1;
    size_t highest = last;
    size_t lowest = 0;
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        highest = MIN(highest, iterator.track);
        lowest = iterator.track;
        shift->to_us =
            MAX(shift->to_us, shift->from_us - iterator.cue->start_us + outline->open.start_us);
    }
    int wanted = lanes_between(outline, timeline->drag.track, MIN(wanted_track, last));
    shift->tracks =
        MAX(lanes_between(outline, highest, 0), MIN(wanted, lanes_between(outline, lowest, last)));
}

/* A moved cue snaps by whichever end is near a snap target. Otherwise its start snaps to the grid.
 */
static void update_shift(struct timeline_state *timeline, int origin)
{
    const struct ui *ui = timeline->ui;
    struct lane_drag *drag = &timeline->drag;
    struct shift *shift = &drag->shift;
    int64_t moved_us = view_time(&timeline->view, ui->pointer.x) - drag->pressed_us;
    int64_t start_us = drag->grabbed.start_us + moved_us;
    int64_t end_us = drag->grabbed.end_us + moved_us;
    bool is_whole = shift->part == SHIFT_WHOLE;
    bool by_end = is_whole
                      ? !snap_to_object(timeline, &start_us) && snap_to_object(timeline, &end_us)
                      : shift->part == SHIFT_END;
    bool has_moved = abs(ui->pointer.x - view_x(&timeline->view, drag->pressed_us)) > px(ui, 3);
    shift->from_us = by_end ? drag->grabbed.end_us : drag->grabbed.start_us;
    shift->to_us = has_moved ? snapped_time(timeline, by_end ? end_us : start_us) : shift->from_us;
    shift->copies = is_whole && ui->modifiers & KMOD_CTRL;
    shift->stretches = ui->modifiers & KMOD_SHIFT;
    if (is_whole) {
        limit_move(timeline, lane_at(timeline, ui->pointer.y - origin));
    }
}

/* Unlike a cue, a handle is edited during the drag, so that the cue and the stage follow it. */
static void drag_handle(struct timeline_state *timeline, int origin, bool is_dropped)
{
    struct session *session = timeline->session;
    struct lane_drag *drag = &timeline->drag;
    const struct lane *lane = &session->outline.lanes[drag->track];
    const SDL_Point pointer = timeline->ui->pointer;
    const bool has_moved = pointer.x != drag->applied_at.x || pointer.y != drag->applied_at.y;
    for (size_t i = 0; has_moved && i < lane->cues.count; i++) {
        const struct lane_cue *entry = &lane->cues.items[i];
        if (entry->cue->node == drag->cue) {
            document_revert_pending(&session->document);
            cue_handle_drag(&(struct cue_view){
                timeline, entry->cue, cue_box(timeline, origin, lane, entry->row, drag->grabbed)});
        }
    }
    drag->applied_at = pointer;
    if (is_dropped) {
        session_commit(session, drag->kind == DRAG_KEY ? "Move key" : "Change fade");
    }
}

/* Selects the cues in the dragged box. An empty box within one lane offers to add a cue instead. */
static void drop_box(struct editor_ui *editor, int origin)
{
    struct timeline_state *timeline = &editor->timeline;
    const struct outline *outline = &editor->session.outline;
    const struct lane_drag *drag = &timeline->drag;
    SDL_Rect dragged = box_between(
        (SDL_Point){view_x(&timeline->view, drag->pressed_us), origin + drag->pressed_y},
        editor->ui.pointer);
    bool has_selected = false;
    for (const struct lane *lane = outline->lanes;
         lane < outline->lanes + outline->show->tracks.count; lane++) {
        for (size_t i = 0; !lane->is_hidden && i < lane->cues.count; i++) {
            const struct lane_cue *entry = &lane->cues.items[i];
            SDL_Rect box = cue_box(timeline, origin, lane, entry->row, span_of_cue(entry->cue));
            if (SDL_HasIntersection(&box, &dragged)) {
                selection_add(&editor->session.selection, entry->cue->node);
                has_selected = true;
            }
        }
    }
    if (!has_selected && timeline->track &&
        lane_at(timeline, editor->ui.pointer.y - origin) == drag->track) {
        ask_for_cue_in_span(
            editor, (struct span){
                        snapped_time(timeline, view_time(&timeline->view, dragged.x)),
                        snapped_time(timeline, view_time(&timeline->view, dragged.x + dragged.w))});
    }
}

static void drop_cues(struct timeline_state *timeline)
{
    struct edit_context context = session_edit_context(timeline->session);
    const struct shift *shift = &timeline->drag.shift;
    if (shift->from_us != shift->to_us || shift->tracks != 0) {
        edit_shift_cues(&context, shift);
        session_commit(timeline->session, shift->copies                ? "Copy"
                                          : shift->part == SHIFT_WHOLE ? "Move"
                                          : shift->stretches           ? "Stretch"
                                                                       : "Trim");
    }
}

static void follow_drag(struct editor_ui *editor, SDL_Rect box, bool is_dropped)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    int beyond = ui->pointer.x - MAX(box.x, MIN(ui->pointer.x, box.x + box.w - px(ui, 12)));
    int origin = box.y - timeline->lane_scroll.offset;
    view_pan(&timeline->view, beyond / 3.0);
    ui->wants_frame |= beyond != 0;
    timeline->drag.is_moving = !is_dropped;
    if (timeline->drag.kind == DRAG_CUES) {
        update_shift(timeline, origin);
        if (is_dropped) {
            drop_cues(timeline);
        }
    } else if (timeline->drag.kind == DRAG_BOX && is_dropped) {
        drop_box(editor, origin);
    } else if (timeline->drag.kind != DRAG_BOX && timeline->drag.kind != DRAG_NONE) {
        drag_handle(timeline, origin, is_dropped);
    }
}

static void handle_double_click(struct editor_ui *editor, const struct hit *hit)
{
    struct timeline_state *timeline = &editor->timeline;
    const struct node *key = hit->view.cue && !hit->drag.key
                                 ? cue_add_key_at_pointer(&hit->view, hit->drag.track)
                                 : NULL;
    timeline->drag.kind = DRAG_NONE;
    if (key) {
        session_commit(&editor->session, "Add key");
        selection_set(&editor->session.selection, key);
    } else if (hit->view.cue && !hit->drag.key && pattern_name_of(hit->view.cue)) {
        open_pattern(editor);
    } else if (!hit->view.cue && timeline->track) {
        int64_t time_us = snapped_time(timeline, hit->drag.pressed_us);
        ask_for_cue_in_span(editor, (struct span){time_us, time_us});
    }
}

static void handle_click(struct timeline_state *timeline, const struct hit *hit)
{
    struct session *session = timeline->session;
    if (timeline->drag.kind == DRAG_BOX && !session->playhead.playing) {
        playhead_seek(&session->playhead, snapped_time(timeline, timeline->drag.pressed_us));
    } else if (timeline->drag.kind == DRAG_CUES && timeline->drag.deselects) {
        selection_toggle(&session->selection, timeline->drag.cue);
    } else if (timeline->drag.kind == DRAG_CUES && !is_adding(timeline->ui)) {
        select_only(timeline, hit->view.cue);
    }
}

void lanes_handle_input(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    struct ui_response response = ui_interact(ui, ui_id_of(&timeline->drag, "lanes"), box);
    struct hit hit = response.hovered && !response.dragging
                         ? hit_at_pointer(timeline, box.y - timeline->lane_scroll.offset)
                         : (struct hit){0};
    const struct lane_drag *shown = response.dragging ? &timeline->drag : &hit.drag;
    if (shown->kind == DRAG_KEY) {
        ui->cursor = SDL_SYSTEM_CURSOR_SIZEALL;
    } else if (shown->kind == DRAG_FADE_IN || shown->kind == DRAG_FADE_OUT ||
               shown->shift.part != SHIFT_WHOLE) {
        ui->cursor = SDL_SYSTEM_CURSOR_SIZEWE;
    }
    if (response.pressed || response.right_clicked) {
        press(timeline, &hit);
    }
    if ((response.double_clicked && !is_adding(ui)) || (response.right_clicked && !hit.view.cue)) {
        handle_double_click(editor, &hit);
    } else if (response.right_clicked) {
        actions_open_context_menu(editor);
    } else if (response.dragging) {
        follow_drag(editor, box, response.dropped);
    } else if (response.clicked) {
        handle_click(timeline, &hit);
    }
}
