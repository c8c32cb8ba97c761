/* The live preview, where fixtures are selected, moved and reshaped. */
#include <math.h>

#include "editor/edit/place_edits.h"
#include "editor/panels/actions.h"
#include "editor/panels/panels.h"

enum { HANDLE_POINTS = 5, NO_HANDLE = -1 };

static const struct fixture *main_fixture(const struct desk *desk, const struct rig *rig)
{
    for (size_t i = 0; desk->studio.selection.nodes.count == 1 && i < rig->fixtures.count; i++) {
        if (rig->fixtures.items[i].node == desk->studio.selection.main) {
            return &rig->fixtures.items[i];
        }
    }
    return NULL;
}

static int handle_at_pointer(const struct desk *desk, const struct fixture *fixture)
{
    const struct ui *ui = &desk->ui;
    for (int handle = 0; fixture && handle < HANDLE_COUNT; handle++) {
        struct point at;
        SDL_Point centre = fixture_handle(fixture, handle, &at) ? stage_point(&desk->stage.view, at)
                                                                : (SDL_Point){-100, -100};
        if (hypot(centre.x - ui->pointer.x, centre.y - ui->pointer.y) <=
            px(ui, HANDLE_POINTS + 2)) {
            return handle;
        }
    }
    return NO_HANDLE;
}

static void press(struct desk *desk, const struct rig *rig)
{
    struct selection *selection = &desk->studio.selection;
    const struct fixture *hit = stage_led_at(rig, &desk->stage.view, desk->ui.pointer).fixture;
    bool adds = desk->ui.modifiers & (KMOD_SHIFT | KMOD_CTRL);
    desk->stage.handle = handle_at_pointer(desk, main_fixture(desk, rig));
    desk->stage.moves = desk->stage.handle != NO_HANDLE || (hit && !adds);
    if (desk->stage.handle != NO_HANDLE) {
        return;
    }
    if (adds) {
        selection_toggle(selection, hit ? hit->node : NULL);
    } else if (!hit || !selection_has(selection, hit->node)) {
        selection_only(selection, hit ? hit->node : NULL);
    }
}

/* Each frame starts again from the document as it was, so the whole drag is one step. */
static void drag(struct desk *desk, bool is_dropped)
{
    struct studio *studio = &desk->studio;
    const struct ui *ui = &desk->ui;
    double scale = desk->stage.view.scale;
    struct point by = {(ui->pointer.x - ui->pressed_at.x) / scale,
                       (ui->pointer.y - ui->pressed_at.y) / scale};
    if (is_dropped || by.x != desk->stage.dragged.x || by.y != desk->stage.dragged.y) {
        document_abandon(&studio->document);
        studio_refresh(studio);
        struct editing editing = studio_editing(studio);
        const struct fixture *fixture = main_fixture(desk, &editing.show->rig);
        if (fixture && desk->stage.handle != NO_HANDLE) {
            edit_move_handle(&editing, fixture, desk->stage.handle, by);
        } else {
            edit_move_fixtures(&editing, by);
        }
        studio_refresh(studio);
    }
    desk->stage.dragged = is_dropped ? (struct point){0, 0} : by;
    if (is_dropped) {
        studio_commit(studio, "Move fixture");
    }
}

static void select_in_box(struct desk *desk, const struct rig *rig, bool is_dropped)
{
    struct ui *ui = &desk->ui;
    SDL_Rect box = box_between(ui->pressed_at, ui->pointer);
    paint_veil(ui->painter, box, COLOR_ACCENT, 0.15);
    for (size_t i = 0; is_dropped && i < rig->fixtures.count; i++) {
        for (int pixel = 0; pixel < rig->fixtures.items[i].count; pixel++) {
            SDL_Point centre = stage_point(&desk->stage.view, rig->fixtures.items[i].points[pixel]);
            selection_add(&desk->studio.selection,
                          SDL_PointInRect(&centre, &box) ? rig->fixtures.items[i].node : NULL);
        }
    }
}

static void ring_fixture(struct desk *desk, const struct fixture *fixture)
{
    for (int pixel = 0; pixel < fixture->count; pixel++) {
        struct stage_led led = stage_led_of(&desk->stage.view, fixture, pixel);
        paint_sprite(desk->ui.painter, SPRITE_DISC, led.centre, 2 * (led.radius + px(&desk->ui, 3)),
                     COLOR_ACCENT, 1);
        paint_sprite(desk->ui.painter, SPRITE_DISC, led.centre, 2 * (led.radius + px(&desk->ui, 2)),
                     COLOR_STAGE, 1);
    }
}

static void ring_selection(struct desk *desk, const struct rig *rig)
{
    const struct selection *selection = &desk->studio.selection;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        if (selection_has(selection, fixture->node) ||
            selection_has(selection, fixture->device->node)) {
            ring_fixture(desk, fixture);
        }
    }
    for (size_t i = 0; i < rig->groups.count; i++) {
        const struct group *group = &rig->groups.items[i];
        for (size_t j = 0;
             selection_has(selection, group->node) && j < group->target.fixtures.count; j++) {
            ring_fixture(desk, group->target.fixtures.items[j]);
        }
    }
}

static void paint_handles(struct desk *desk, const struct fixture *fixture)
{
    struct ui *ui = &desk->ui;
    for (int handle = 0; fixture && handle < HANDLE_COUNT; handle++) {
        struct point at;
        if (fixture_handle(fixture, handle, &at)) {
            paint_sprite(ui->painter, SPRITE_DIAMOND, stage_point(&desk->stage.view, at),
                         2 * px(ui, HANDLE_POINTS + 2), COLOR_STAGE, 1);
            paint_sprite(ui->painter, SPRITE_DIAMOND, stage_point(&desk->stage.view, at),
                         2 * px(ui, HANDLE_POINTS), 0xffffff, 1);
        }
    }
}

/* The document's own rig where that is sound, so that a drag need not wait for the compiler. */
static const struct rig *rig_to_show(const struct studio *studio)
{
    const struct show *show =
        studio->outline.is_ok ? studio->outline.show : studio->product.playable.show;
    return show ? &show->rig : NULL;
}

static void paint_stage(struct desk *desk, const struct rig *rig)
{
    struct ui *ui = &desk->ui;
    struct studio *studio = &desk->studio;
    struct stage_moment moment = {&studio->simulation, studio->playhead.time_us, 0};
    backdrop_paint(&desk->stage.backdrop, ui->painter, &rig->photo, &desk->stage.view);
    ring_selection(desk, rig);
    stage_paint_leds(ui->painter, &desk->stage.view, rig, &moment);
    paint_handles(desk, main_fixture(desk, rig));
}

static void run_stage(struct desk *desk, const struct rig *rig, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    struct touch touch = ui_touch(ui, ui_id_of(&desk->stage, "stage"), box);
    struct error error;
    if (!backdrop_update(&desk->stage.backdrop, ui->painter, &rig->photo, &error)) {
        log_message(&desk->studio.log_sink, "%s", error.message);
    }
    if (!touch.held || touch.pressed) {
        desk->stage.view =
            stage_view_of(rig, backdrop_area(&desk->stage.backdrop, &rig->photo, rig_area(rig)),
                          box_inset(box, px(ui, 8)));
    }
    bool can_edit = desk->studio.outline.is_ok;
    if (can_edit && (touch.pressed || touch.asked_menu)) {
        press(desk, rig);
    }
    if (can_edit && touch.asked_menu) {
        actions_open_context_menu(desk);
    }
    if (touch.dragging && desk->stage.moves &&
        (can_edit || desk->studio.document.pending.count > 0)) {
        drag(desk, touch.dropped);
        rig = rig_to_show(&desk->studio);
    }
    if (rig) {
        paint_stage(desk, rig);
    }
    if (rig && can_edit && touch.dragging && !desk->stage.moves) {
        select_in_box(desk, rig, touch.dropped);
    }
    struct stage_led led = rig && touch.hovered ? stage_led_at(rig, &desk->stage.view, ui->pointer)
                                                : (struct stage_led){0};
    if (led.fixture) {
        ui_tip(ui, box,
               format_text("%s, pixel %d · channel %d of %s", led.fixture->name, led.pixel + 1,
                           led.fixture->channel + led.pixel * (int)led.fixture->width,
                           led.fixture->device->name)
                   .text);
    }
}

void stage_panel_run(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    const struct rig *rig = rig_to_show(&desk->studio);
    SDL_Rect before = ui_clip(ui, box);
    paint_box(ui->painter, box, COLOR_STAGE);
    if (rig && rig->fixtures.count == 0) {
        paint_label(ui->type,
                    (struct label){"Add a chip and a fixture to the rig, on the left", TYPE_BODY,
                                   COLOR_TEXT_FAINT},
                    box, ALIGN_CENTRE);
    } else if (rig) {
        run_stage(desk, rig, box);
    }
    if (!desk->studio.outline.is_ok) {
        SDL_Rect banner = box_within(cut_bottom(&box, px(ui, 44)), MIN(box.w, px(ui, 420)),
                                     px(ui, CONTROL_POINTS));
        paint_rounded_box(ui->painter, banner, px(ui, 5), COLOR_ERROR_PANEL);
        paint_label(ui->type,
                    (struct label){"The stage waits until the errors are mended. P lists them",
                                   TYPE_BODY, COLOR_ERROR},
                    banner, ALIGN_CENTRE);
    }
    ui_unclip(ui, before);
}
