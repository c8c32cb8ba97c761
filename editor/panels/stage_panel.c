/* The live preview, where fixtures are selected, moved and reshaped. */
#include <math.h>

#include "editor/actions/actions.h"
#include "editor/model/place_edits.h"
#include "editor/panels/panels.h"

enum { HANDLE_POINTS = 5, NO_HANDLE = -1 };

static const struct fixture *selected_fixture(const struct session *session, const struct rig *rig)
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
        if (fixture && stage->handle != NO_HANDLE) {
            edit_move_handle(&context, fixture, stage->handle, by);
        } else {
            edit_move_fixtures(&context, by);
        }
        session_refresh(session);
    }
    stage->dragged = is_dropped ? (struct point){0, 0} : by;
    if (is_dropped) {
        session_commit(session, "Move fixture");
    }
}

static void select_in_box(struct stage_panel *stage, const struct rig *rig, bool is_dropped)
{
    struct ui *ui = stage->ui;
    SDL_Rect box = box_between(ui->pressed_at, ui->pointer);
    paint_translucent_box(ui->painter, box, COLOR_ACCENT, 0.15);
    for (size_t i = 0; is_dropped && i < rig->fixtures.count; i++) {
        for (int pixel = 0; pixel < rig->fixtures.items[i].count; pixel++) {
            SDL_Point centre = stage_point(&stage->view, rig->fixtures.items[i].points[pixel]);
            selection_add(&stage->session->selection,
                          SDL_PointInRect(&centre, &box) ? rig->fixtures.items[i].node : NULL);
        }
    }
}

static void highlight_pixels(struct stage_panel *stage, struct pixel_run run)
{
    for (int i = 0; i < run.count; i++) {
        struct stage_led led = stage_led_of(&stage->view, run.fixture, run.first + i * run.step);
        paint_sprite(stage->ui->painter, SPRITE_DISC, led.centre,
                     2 * (led.radius + px(stage->ui, 3)), COLOR_ACCENT, 1);
        paint_sprite(stage->ui->painter, SPRITE_DISC, led.centre,
                     2 * (led.radius + px(stage->ui, 2)), COLOR_STAGE, 1);
    }
}

static void highlight_target(struct stage_panel *stage, const struct node *node,
                             const struct target *target)
{
    if (selection_has(&stage->session->selection, node)) {
        for (size_t i = 0; i < target->runs.count; i++) {
            highlight_pixels(stage, target->runs.items[i]);
        }
    }
}

static void highlight_device(struct stage_panel *stage, const struct device *device)
{
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        int first = (int)(span->fixture_channel / span->fixture->width);
        int last = (int)((span->fixture_channel + span->count - 1) / span->fixture->width);
        highlight_pixels(stage, (struct pixel_run){.fixture = span->fixture,
                                                   .first = first,
                                                   .step = 1,
                                                   .count = last - first + 1});
    }
}

static void highlight_selection(struct stage_panel *stage, const struct rig *rig)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (selection_has(&stage->session->selection, rig->devices.items[i].node)) {
            highlight_device(stage, &rig->devices.items[i]);
        }
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        highlight_target(stage, rig->fixtures.items[i].node, &rig->fixtures.items[i].target);
    }
    for (size_t i = 0; i < rig->groups.count; i++) {
        highlight_target(stage, rig->groups.items[i].node, &rig->groups.items[i].target);
    }
}

static void paint_handles(struct stage_panel *stage, const struct fixture *fixture)
{
    struct ui *ui = stage->ui;
    for (int handle = 0; fixture && handle < HANDLE_COUNT; handle++) {
        struct point at;
        if (fixture_handle(fixture, handle, &at)) {
            paint_sprite(ui->painter, SPRITE_DIAMOND, stage_point(&stage->view, at),
                         2 * px(ui, HANDLE_POINTS + 2), COLOR_STAGE, 1);
            paint_sprite(ui->painter, SPRITE_DIAMOND, stage_point(&stage->view, at),
                         2 * px(ui, HANDLE_POINTS), 0xffffff, 1);
        }
    }
}

/* Prefers the outline's rig if it is valid, so that a drag does not wait for the build. */
static const struct rig *rig_to_show(const struct session *session)
{
    const struct show *show =
        session->outline.is_valid ? session->outline.show : session->stage.playable.show;
    return show ? &show->rig : NULL;
}

static void paint_stage(struct stage_panel *stage, const struct rig *rig)
{
    struct ui *ui = stage->ui;
    struct session *session = stage->session;
    struct stage_moment moment = {&session->stage.simulation, session->playhead.time_us, 0};
    backdrop_paint(&stage->backdrop, ui->painter, &rig->photo, &stage->view);
    highlight_selection(stage, rig);
    stage_paint_leds(ui->painter, &stage->view, rig, &moment);
    paint_handles(stage, selected_fixture(stage->session, rig));
}

static void run_stage(struct editor_ui *editor, const struct rig *rig, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct ui_response response = ui_interact(ui, ui_id_of(&editor->stage, "stage"), box);
    struct error error;
    if (!backdrop_update(&editor->stage.backdrop, ui->painter, &rig->photo, &error)) {
        log_message(&editor->session.log_sink, "%s", error.message);
    }
    if (!response.held || response.pressed) {
        editor->stage.view =
            stage_view_of(rig, backdrop_area(&editor->stage.backdrop, &rig->photo, rig_area(rig)),
                          box_inset(box, px(ui, 8)));
    }
    bool can_edit = editor->session.outline.is_valid;
    if (can_edit && (response.pressed || response.right_clicked)) {
        press(&editor->stage, rig);
    }
    if (can_edit && response.right_clicked) {
        actions_open_context_menu(editor);
    }
    if (response.dragging && editor->stage.moves &&
        (can_edit || editor->session.document.pending.count > 0)) {
        drag(&editor->stage, response.dropped);
        rig = rig_to_show(&editor->session);
    }
    if (rig) {
        paint_stage(&editor->stage, rig);
    }
    if (rig && can_edit && response.dragging && !editor->stage.moves) {
        select_in_box(&editor->stage, rig, response.dropped);
    }
    struct stage_led led = rig && response.hovered
                               ? stage_led_at(rig, &editor->stage.view, ui->pointer)
                               : (struct stage_led){0};
    if (led.fixture) {
        struct device_channel wiring = fixture_wiring(led.fixture, led.pixel, 0);
        ui_tooltip(ui, box,
                   format_text("%s, pixel %d · channel %u of %s", led.fixture->name, led.pixel + 1,
                               wiring.channel, wiring.device->name)
                       .text);
    }
}

void stage_panel_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    const struct rig *rig = rig_to_show(&editor->session);
    SDL_Rect before = ui_clip(ui, box);
    paint_box(ui->painter, box, COLOR_STAGE);
    if (rig && rig->fixtures.count == 0) {
        paint_label(ui->fonts,
                    (struct label){"Add a chip and a fixture to the rig, on the left", FONT_BODY,
                                   COLOR_TEXT_FAINT},
                    box, ALIGN_CENTRE);
    } else if (rig) {
        run_stage(editor, rig, box);
    }
    if (!editor->session.outline.is_valid) {
        SDL_Rect banner = box_centred(cut_bottom(&box, px(ui, 44)), MIN(box.w, px(ui, 420)),
                                      px(ui, CONTROL_POINTS));
        paint_rounded_box(ui->painter, banner, px(ui, 5), COLOR_ERROR_PANEL);
        paint_label(ui->fonts,
                    (struct label){"Fix the errors to update the stage. Press P to list them",
                                   FONT_BODY, COLOR_ERROR},
                    banner, ALIGN_CENTRE);
    }
    ui_unclip(ui, before);
}
