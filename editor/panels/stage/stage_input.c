/* Mouse input on the stage: selecting and moving fixtures or pixels, and placing new fixtures. */
#include <math.h>

#include "editor/actions/actions.h"
#include "editor/model/place_edits.h"
#include "editor/panels/stage/parts.h"

enum { NO_HANDLE = -1 };

const struct fixture *selected_fixture(const struct session *session, const struct rig *rig)
{
    for (size_t i = 0; session->selection.nodes.count == 1 && i < rig->fixtures.count; i++) {
        if (rig->fixtures.items[i].node == session->selection.primary) {
            return &rig->fixtures.items[i];
        }
    }
    return NULL;
}

static int handle_at_pointer(const struct stage_panel *stage, const struct fixture *fixture)
{
    const struct ui *ui = stage->ui;
    for (int handle = 0; fixture && handle < HANDLE_COUNT; handle++) {
        struct point at;
        SDL_Point centre = fixture_handle(fixture, handle, &at) ? stage_point(&stage->view, at)
                                                                : (SDL_Point){-100, -100};
        if (hypot(centre.x - ui->pointer.x, centre.y - ui->pointer.y) <=
            px(ui, HANDLE_POINTS + 2)) {
            return handle;
        }
    }
    return NO_HANDLE;
}

static void press(struct stage_panel *stage, const struct rig *rig)
{
    struct selection *selection = &stage->session->selection;
    const struct fixture *hit = stage_led_at(rig, &stage->view, stage->ui->pointer).fixture;
    bool adds = stage->ui->modifiers & (KMOD_SHIFT | KMOD_CTRL);
    stage->handle = handle_at_pointer(stage, selected_fixture(stage->session, rig));
    stage->moves = stage->handle != NO_HANDLE || (hit && !adds);
    if (stage->handle != NO_HANDLE) {
        return;
    }
    if (adds) {
        selection_toggle(selection, hit ? hit->node : NULL);
    } else if (!hit || !selection_has(selection, hit->node)) {
        selection_set(selection, hit ? hit->node : NULL);
    }
}

static bool pick(struct stage_panel *stage, const struct fixture *fixture, int pixel)
{
    bool has_room = picked_pixels_toggle(&stage->picked, fixture, pixel);
    if (!has_room) {
        log_message(&stage->session->log_sink, "At most %s pixels can be picked",
                    format_count(MAX_PICKED_PIXELS).text);
    }
    return has_room;
}

static void press_pixel(struct stage_panel *stage, const struct rig *rig)
{
    const struct stage_led hit = stage_led_at(rig, &stage->view, stage->ui->pointer);
    const bool adds = stage->ui->modifiers & (KMOD_SHIFT | KMOD_CTRL);
    const bool is_picked = hit.fixture && picked_pixels_has(&stage->picked, hit.fixture, hit.pixel);
    stage->moves = hit.fixture && !adds;
    selection_clear(&stage->session->selection);
    if (!adds && !is_picked) {
        stage->picked.list.count = 0;
    }
    if (hit.fixture && (adds || !is_picked)) {
        pick(stage, hit.fixture, hit.pixel);
    }
}

/*
 * Each frame reverts the pending edits and applies the whole drag again, so that it is one undo
 * step.
 */
static void drag(struct stage_panel *stage, bool is_dropped)
{
    struct session *session = stage->session;
    const struct ui *ui = stage->ui;
    double scale = stage->view.scale;
    struct point by = {(ui->pointer.x - ui->pressed_at.x) / scale,
                       (ui->pointer.y - ui->pressed_at.y) / scale};
    if (is_dropped || by.x != stage->dragged.x || by.y != stage->dragged.y) {
        document_revert_pending(&session->document);
        session_refresh(session);
        struct edit_context context = session_edit_context(session);
        const struct fixture *fixture = selected_fixture(stage->session, &context.show->rig);
        if (stage->picks_pixels) {
            struct point rounded = stage_rounded_point(&context.show->rig, by);
            edit_move_pixels(&context, &stage->picked, &rounded, 0);
        } else if (fixture && stage->handle != NO_HANDLE) {
            edit_move_handle(&context, fixture, stage->handle, by);
        } else {
            edit_move_fixtures(&context, by);
        }
    }
    stage->dragged = is_dropped ? (struct point){0, 0} : by;
    if (is_dropped) {
        session_commit(session, stage->picks_pixels ? "Move pixels" : "Move fixture");
    }
}

static void select_in_box(struct stage_panel *stage, const struct rig *rig)
{
    const SDL_Rect box = box_between(stage->ui->pressed_at, stage->ui->pointer);
    for (const struct fixture *fixture = rig->fixtures.items;
         fixture < rig->fixtures.items + rig->fixtures.count; fixture++) {
        for (int pixel = 0; pixel < fixture->count; pixel++) {
            SDL_Point centre = stage_point(&stage->view, fixture->points[pixel]);
            if (!SDL_PointInRect(&centre, &box)) {
                continue;
            }
            if (!stage->picks_pixels) {
                selection_add(&stage->session->selection, fixture->node);
            } else if (!picked_pixels_has(&stage->picked, fixture, pixel) &&
                       !pick(stage, fixture, pixel)) {
                return;
            }
        }
    }
}

struct node *fixture_to_place(const struct stage_panel *stage)
{
    struct node *node = stage->placed_count < stage->to_place.count
                            ? stage->to_place.items[stage->placed_count]
                            : NULL;
    return document_contains(&stage->session->document, node) ? node : NULL;
}

/* A click puts a lamp there, or the middle of a strip. A drag gives both ends. */
static void place(struct stage_panel *stage, struct node *fixture, struct ui_response response)
{
    struct session *session = stage->session;
    const struct node *shape = node_find(fixture, "place");
    const bool has_ends = node_field(shape, "x2");
    struct point first =
        stage_position(&stage->view, has_ends ? stage->ui->pressed_at : stage->ui->pointer);
    struct point last = stage_position(&stage->view, stage->ui->pointer);
    document_revert_pending(&session->document);
    if (!response.dragging && has_ends) {
        struct point half = {(field_number(shape, "x2") - field_number(shape, "x")) / 2,
                             (field_number(shape, "y2") - field_number(shape, "y")) / 2};
        first = (struct point){last.x - half.x, last.y - half.y};
        last = (struct point){last.x + half.x, last.y + half.y};
    }
    session_refresh(session);
    struct edit_context context = session_edit_context(session);
    edit_place_between(&context, fixture, first, last);
    if (stage->ui->events.released) {
        session_commit(session, "Place fixture");
        stage->to_place.count =
            ++stage->placed_count < stage->to_place.count ? stage->to_place.count : 0;
    }
}

void stage_handle_input(struct editor_ui *editor, struct ui_response response)
{
    struct stage_panel *stage = &editor->stage;
    struct session *session = &editor->session;
    const struct rig *rig = &session->outline.show->rig;
    struct node *unplaced = fixture_to_place(stage);
    if (!session->outline.is_valid && !(response.held && session->document.pending.count > 0)) {
        return;
    }
    if (unplaced) {
        editor->ui.cursor = response.hovered ? SDL_SYSTEM_CURSOR_CROSSHAIR : editor->ui.cursor;
        if (response.dragging || response.clicked) {
            place(stage, unplaced, response);
        }
    } else if (response.pressed || response.right_clicked) {
        (stage->picks_pixels ? press_pixel : press)(stage, rig);
        if (response.right_clicked) {
            actions_open_context_menu(editor);
        }
    } else if (response.dragging && stage->moves) {
        drag(stage, response.dropped);
    } else if (response.dropped) {
        select_in_box(stage, rig);
    }
    session_refresh(session);
}
