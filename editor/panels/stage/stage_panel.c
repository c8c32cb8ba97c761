/* The live preview, where fixtures are selected, moved and reshaped. */
#include "base/random.h"
#include "editor/actions/actions.h"
#include "editor/actions/rig_actions.h"
#include "editor/model/place_edits.h"
#include "editor/panels/panels.h"
#include "editor/panels/stage/parts.h"

enum { TOOLBAR_POINTS = 36 };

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
    const struct node *unplaced = fixture_to_place(stage);
    if (unplaced ? node == unplaced : selection_has(&stage->session->selection, node)) {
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
    for (size_t i = 0; stage->session->outline.is_valid && i < stage->picked.list.count; i++) {
        const struct picked_pixel *picked = &stage->picked.list.items[i];
        highlight_pixels(stage, (struct pixel_run){.fixture = &rig->fixtures.items[picked->fixture],
                                                   .first = picked->pixel,
                                                   .count = 1});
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

/* Covers what is drawn under the LEDs: the photo and the highlights. */
static uint64_t background_hash(const struct stage_panel *stage)
{
    const struct session *session = stage->session;
    uint64_t hash =
        random_mix(session->outline.revision +
                   random_mix(stage->backdrop.fingerprint + (uintptr_t)fixture_to_place(stage)));
    for (size_t i = 0; i < stage->picked.list.count; i++) {
        hash = random_mix(hash + (uintptr_t)stage->picked.list.items[i].node * 31 +
                          (uint64_t)stage->picked.list.items[i].pixel);
    }
    return hash + selection_hash(&session->selection);
}

static void paint_stage(struct stage_panel *stage, const struct rig *rig)
{
    struct ui *ui = stage->ui;
    struct session *session = stage->session;
    struct stage_moment moment = {&session->stage.simulation, session->stage_time_us, 0};
    if (cached_image_begin(&stage->image, ui->painter, stage->view.box,
                           background_hash(stage) + stage_leds_hash(&stage->view, rig, &moment))) {
        paint_box(ui->painter, stage->view.box, COLOR_STAGE);
        backdrop_paint(&stage->backdrop, ui->painter, &rig->photo, &stage->view);
        highlight_selection(stage, rig);
        stage_paint_leds(ui->painter, &stage->view, rig, &moment);
    }
    cached_image_end(&stage->image, ui->painter, stage->view.box);
    if (!stage->picks_pixels && !fixture_to_place(stage)) {
        paint_handles(stage, selected_fixture(stage->session, rig));
    }
}

static void run_stage(struct editor_ui *editor, const struct rig *rig, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct ui_response response = ui_interact(ui, ui_id_of(&editor->stage, "stage"), box);
    struct error error;
    if (!backdrop_update(&editor->stage.backdrop, ui->painter, &rig->photo, &error)) {
        log_message(&editor->session.log_sink, "%s", error.message);
    }
    const bool is_panning = stage_update_view(&editor->stage, rig, box, response);
    picked_pixels_prune(&editor->stage.picked, &editor->session.outline.show->rig);
    if (!is_panning) {
        stage_handle_input(editor, response);
        rig = rig_to_show(&editor->session);
    }
    if (rig) {
        paint_stage(&editor->stage, rig);
    }
    if (response.dragging && !is_panning && !editor->stage.moves &&
        !fixture_to_place(&editor->stage)) {
        paint_translucent_box(ui->painter, box_between(ui->pressed_at, ui->pointer), COLOR_ACCENT,
                              0.15);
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

static void run_tool_button(struct editor_ui *editor, SDL_Rect *rest, const char *text,
                            action_fn *run, const char *tooltip)
{
    struct ui *ui = &editor->ui;
    const int width = ui_button_width(ui, text) - px(ui, 10);
    if (action_is_available(editor, run) && width <= rest->w &&
        ui_button(ui, &editor->stage, cut_left(rest, width), BUTTON_QUIET, text, tooltip)) {
        run(editor);
    }
}

static struct short_string describe_placing(const struct stage_panel *stage,
                                            const struct node *fixture)
{
    const char *name = field_text(fixture, "name");
    return node_field(node_find(fixture, "place"), "x2")
               ? format_text("Drag from one end of %s to the other. Esc leaves it here", name)
               : format_text("Click to place %s, %zu of %zu. Esc leaves the rest", name,
                             stage->placed_count + 1, stage->to_place.count);
}

static void run_toolbar(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    const struct node *unplaced = fixture_to_place(&editor->stage);
    box = box_centred(box, box.w - px(ui, 16), px(ui, 24));
    if (unplaced) {
        paint_rounded_box(ui->painter, box, px(ui, 5), COLOR_HIGHLIGHT);
        paint_label(
            ui->fonts,
            (struct label){describe_placing(&editor->stage, unplaced).text, FONT_BODY, COLOR_TEXT},
            box, ALIGN_CENTRE);
        return;
    }
    SDL_Rect tools = cut_left(&box, px(ui, 140));
    int tool = ui_segments(ui, ui_id_of(&editor->stage, "tool"), tools,
                           (const char *const[]){"Fixtures", "Pixels"}, 2, has_pixel_tool(editor));
    ui_tooltip(ui, tools, "What the pointer selects and drags (X)");
    if (tool >= 0 && tool != has_pixel_tool(editor)) {
        toggle_pixel_tool(editor);
    }
    SDL_Rect fit = cut_right(&box, ui_button_width(ui, "Fit") - px(ui, 10));
    run_tool_button(editor, &fit, "Fit", fit_stage,
                    "Shows the whole rig. The wheel zooms; the middle button or Alt+drag pans");
    cut_left(&box, px(ui, 8));
    run_tool_button(editor, &box, "Align…", ask_for_arrangement,
                    "Aligns them, or spaces them evenly");
    run_tool_button(editor, &box, "Make group", make_group,
                    "Pixels keep the order in which they were picked (G)");
    run_tool_button(editor, &box, "Make track", make_track,
                    "Adds a track that lights them (Shift+T)");
    run_tool_button(editor, &box, "Show tracks", show_its_tracks,
                    "Shows only the tracks that light it (J)");
}

void stage_panel_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    SDL_Rect toolbar = cut_top(&box, px(ui, TOOLBAR_POINTS));
    paint_box(ui->painter, toolbar, COLOR_STAGE);
    run_toolbar(editor, toolbar);
    session_refresh(&editor->session);
    const struct rig *rig = rig_to_show(&editor->session);
    SDL_Rect before = ui_clip(ui, box);
    if (!rig || rig->fixtures.count == 0) {
        paint_box(ui->painter, box, COLOR_STAGE);
    }
    if (rig && rig->fixtures.count == 0) {
        editor->stage.wants_fit = true;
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
