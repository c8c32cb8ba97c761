/* Tests the editor's panels with synthetic input. */
#include <unistd.h>

#include "base/file.h"
#include "base/random.h"
#include "devices/transport/simulated.h"
#include "editor/actions/actions.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/import_export_actions.h"
#include "editor/actions/media_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/fields.h"
#include "editor/model/references.h"
#include "engine/effects/recording.h"
#include "formats/document/document_file.h"
#include "formats/document/json.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"
#include "tests/support/wire.h"

#define SHOW_OF(bus, cues)                                                                         \
    "{'cuelight': 1, 'duration': 10, " RIG_OF(                                                     \
        "'type': 'i2c', 'clock': " bus, "'chip': 'pca9955', 'address': '0x60'",                    \
        "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': 16}") ", 'tracks': [{'target': "     \
                                                                    "'a', 'cues': [" cues "]}]}"
#define HALF "{'type': 'set', 'at': 0, 'for': 5, 'color': 0.5}"

static const SDL_Point on_cue = {400, 600}, on_color = {1380, 200};

static struct ui_harness *open_text(const char *text, connector *connect)
{
    return ui_harness_open(scratch_write("show.json", text).text, 1440, 900, connect);
}

static const char *cue_field(const struct ui_harness *harness, const char *name)
{
    return field_text(harness->editor.session.outline.show->tracks.items[0].written.items[0].node,
                      name);
}

TEST(a_text_field_selects_pastes_tabs_and_rejects_an_invalid_value)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    ui_harness_click(harness, on_cue);
    ui_harness_click(harness, on_color);
    ui_harness_type(harness, "rëd");
    ui_harness_key(harness, SDLK_RETURN, 0);
    require(harness->editor.ui.focus.id && strcmp(cue_field(harness, "color"), "0.5") == 0);
    ui_harness_key(harness, SDLK_LEFT, 0);
    ui_harness_key(harness, SDLK_BACKSPACE, 0);
    ui_harness_type(harness, "e");
    ui_harness_key(harness, SDLK_TAB, KMOD_SHIFT);
    ui_harness_frame(harness, (struct ui_events){0});
    ui_harness_key(harness, SDLK_c, KMOD_CTRL);
    ui_harness_key(harness, SDLK_TAB, 0);
    ui_harness_key(harness, SDLK_TAB, 0);
    ui_harness_type(harness, "0.");
    ui_harness_key(harness, SDLK_v, KMOD_CTRL);
    ui_harness_click(harness, (SDL_Point){1200, 700});
    assert_string_equal(cue_field(harness, "color"), "red");
    assert_string_equal(cue_field(harness, "fade_in"), "0.5");
    assert_int_equal(harness->editor.session.document.steps_done, 2);
    ui_harness_close(harness);
}

TEST(zoom_keeps_the_time_under_the_pointer_and_a_drag_snaps_to_a_mark)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct time_view *view = &harness->editor.timeline.view;
    playhead_seek(&harness->editor.session.playhead, 6234000);
    ui_harness_key(harness, SDLK_m, 0);
    ui_harness_drag(harness, (SDL_Point){view_x(view, 5000000) - 3, on_cue.y},
                    (SDL_Point){view_x(view, 6234000), on_cue.y});
    ui_harness_wait_for_compile(harness);
    assert_string_equal(cue_field(harness, "for"), "6.234");
    int64_t before_us = view_time(view, harness->editor.ui.pointer.x);
    harness->editor.ui.modifiers = KMOD_CTRL;
    ui_harness_frame(harness, (struct ui_events){.wheel.y = 5});
    require(view_span_us(view) < 4000000);
    assert_near(view_time(view, harness->editor.ui.pointer.x), before_us, 1);
    ui_harness_close(harness);
}

TEST(clicking_an_overload_problem_selects_its_bus_and_seeks_to_its_time)
{
    struct ui_harness *harness =
        open_text(SHOW_OF("5000", "{'type': 'twinkle', 'at': 7, 'for': 1, 'density': 1}"),
                  connect_simulation);
    const struct session *session = &harness->editor.session;
    require(session->stage.compiled.loads[370] > 100 && session->stage.compiled.loads[100] == 0);
    ui_harness_key(harness, SDLK_p, 0);
    ui_harness_frame(harness, (struct ui_events){0});
    ui_harness_click(harness, (SDL_Point){1200, 840});
    require(node_is_a(session->selection.primary, "bus"));
    assert_near(session->playhead.time_us, 7.5e6, 0.5e6);
    ui_harness_close(harness);
}

TEST(an_export_waits_for_the_compile_of_the_latest_edit)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct session *session = &harness->editor.session;
    struct short_string path = scratch_path("out.cuestream");
    edit_field(&session->document, session->document.root, "duration", "7");
    session_commit(session, "Change");
    export_show(&harness->editor);
    harness->editor.overlay.on_file_chosen(&harness->editor, path.text);
    struct playable exported = open_live(path.text);
    assert_int_equal(exported.show->duration_us, 7000000);
    playable_free(&exported);
    ui_harness_close(harness);
}

static const struct recording *staged_recording(struct ui_harness *harness, const char *title)
{
    struct session *session = &harness->editor.session;
    edit_field(&session->document, session->document.root, "title", title);
    session_commit(session, "Change");
    ui_harness_wait_for_compile(harness);
    return session->stage.playable.show->tracks.items[0].cues.items[0].recording;
}

TEST(an_edit_reads_a_recording_again_only_if_its_file_has_changed)
{
    const uint8_t frames[3][16] = {{0}};
    struct fseq_recipe recipe = {
        .version = 2, .step_ms = 50, .frame_size = 16, .frame_count = 2, .frames = frames[0]};
    fseq_make_file("r.fseq", &recipe);
    struct ui_harness *harness =
        open_text(SHOW_OF("400000", "{'type': 'frames', 'at': 0, 'for': 1, 'file': 'r.fseq'}"),
                  connect_simulation);
    const struct recording *first = staged_recording(harness, "one");
    assert_ptr_equal(staged_recording(harness, "two"), first);
    recipe.frame_count = 3;
    fseq_make_file("r.fseq", &recipe);
    assert_int_equal(staged_recording(harness, "three")->frame_count, 3);
    ui_harness_close(harness);
}

TEST(a_dropped_file_becomes_the_audio_or_is_opened_after_asking)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/shows/holiday.ogg");
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/docs/gallery/wave.png");
    ui_harness_wait_for_compile(harness);
    require(harness->editor.session.stage.playable.show->audio.length_us > 0 &&
            harness->editor.stage.backdrop.texture);
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/shows/sign.json");
    assert_contains(harness->editor.overlay.dialog.title, "Save the changes");
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    assert_int_equal(harness->editor.session.document.steps_done, 2);
    ui_harness_close(harness);
}

TEST(a_save_asks_before_it_drops_comments)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct short_string path =
        scratch_write("noted.json", "// mind the fuse\n" SHOW_OF("400000", HALF));
    open_path(&harness->editor, path.text);
    ui_harness_key(harness, SDLK_m, 0);
    ui_harness_key(harness, SDLK_s, KMOD_LCTRL);
    assert_string_equal(harness->editor.overlay.dialog.title, "Overwrite noted.json?");
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    require(document_has_comments(path.text));
    ui_harness_key(harness, SDLK_s, KMOD_LCTRL);
    ui_harness_key(harness, SDLK_RETURN, 0);
    require(!document_has_comments(path.text));
    ui_harness_close(harness);
}

TEST(save_as_asks_where_a_changed_shared_rig_goes)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct session *session = &harness->editor.session;
    struct short_string rig = scratch_copy(SOURCE_FOLDER "/shows/arcade-rig.json");
    struct short_string first = scratch_write(
        "first.json",
        "{'cuelight': 1, 'duration': 1, 'rig': 'arcade-rig.json', 'tracks': [{'target': 'arch'}]}");
    const uint64_t fingerprint = file_fingerprint(rig.text);
    open_path(&harness->editor, first.text);
    selection_set(&session->selection, find_named(&session->document, REFERS_TARGET, "arch"));
    ui_harness_key(harness, SDLK_DELETE, 0);
    ui_harness_key(harness, SDLK_s, KMOD_LCTRL | KMOD_LSHIFT);
    ui_harness_type(harness, "second");
    ui_harness_key(harness, SDLK_RETURN, 0);
    assert_contains(harness->editor.overlay.dialog.text,
                    "arcade-rig.json, which other shows may use");
    ui_harness_key(harness, SDLK_RETURN, 0);
    require(file_fingerprint(rig.text) == fingerprint &&
            !storage_has_changes(&session->document, &session->origin));
    assert_lacks(problems_of_file(first.text), "no fixture");
    ui_harness_close(harness);
}

TEST(the_editor_takes_input_while_it_finds_the_beats)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct session *session = &harness->editor.session;
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/shows/holiday.ogg");
    session_refresh(session);
    find_beats(&harness->editor);
    require(session->music_job.task.is_started && !node_find(session->document.root, "tempo"));
    ui_harness_key(harness, SDLK_m, 0);
    session_collect_music_job(session, true);
    session_refresh(session);
    require(session->outline.show->marks.count == 1 &&
            session->outline.show->tempo.beats.count > 20);
    find_beats(&harness->editor); /* closing the show cancels this one */
    ui_harness_close(harness);
}

TEST(a_letter_that_the_main_font_lacks_comes_from_another)
{
    const uint32_t hebrew_alef = 0x5d0;
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct typeface *typeface = &harness->fonts.by_style[FONT_BODY];
    require(TTF_GlyphIsProvided32(typeface_font_for(typeface, hebrew_alef), hebrew_alef));
    assert_int_equal(typeface_fit(typeface, "aאאb", typeface_width(typeface, "aאא") + 1),
                     strlen("aאא"));
    ui_harness_close(harness);
}

TEST(importing_adds_marks_to_the_show_and_maps_a_sequence_to_its_rig)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_simulation);
    const struct session *session = &harness->editor.session;
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/tests/fixtures/import/lyrics.xtiming");
    ui_harness_wait_for_compile(harness);
    assert_true(session->outline.show->marks.count == 2 &&
                session->outline.show->tracks.count == 1);
    ui_harness_key(harness, SDLK_z, KMOD_LCTRL);
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/tests/fixtures/import/porch.lms");
    const struct dialog_button this_rig = harness->editor.overlay.dialog.buttons[1];
    assert_string_equal(this_rig.text, "This rig");
    this_rig.run(&harness->editor);
    assert_contains(harness->editor.overlay.dialog.text, "porch.lms: 7 exact");
    ui_harness_wait_for_compile(harness);
    assert_string_equal(session->outline.show->rig.fixtures.items[0].name, "a");
    assert_string_equal(cue_field(harness, "color"), "0.4");
    assert_true(session->problems.errors == 0 &&
                storage_has_changes(&session->document, &session->origin));
    ui_harness_close(harness);
}

/* Records what was sent to the hardware, for the test's thread to read. */
static struct {
    struct transport_ops ops;
    const struct transport_ops *real_ops;
    _Atomic double duty;
    _Atomic int blackouts;
} hardware;

static enum transfer send_and_record(struct transport *transport, struct traffic traffic)
{
    enum transfer result = hardware.real_ops->send(transport, traffic);
    double duty = wire_light(simulated_models(transport), 0, 0).duty;
    hardware.blackouts += hardware.duty > 0 && duty == 0;
    hardware.duty = duty;
    return result;
}

static struct transport *connect_and_record(const struct bus *bus, struct transport base,
                                            struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    hardware.real_ops = transport->ops;
    hardware.ops = *transport->ops;
    hardware.ops.send = send_and_record;
    transport->ops = &hardware.ops;
    return transport;
}

static void wait_for_duty(struct ui_harness *harness, double duty)
{
    for (int tries = 0; fabs(hardware.duty - duty) > 0.01; tries++) {
        require(tries < 10000);
        ui_harness_wait_for_compile(harness);
    }
}

TEST(hardware_follows_the_playhead_and_edits_without_a_blackout)
{
    struct ui_harness *harness = open_text(SHOW_OF("400000", HALF), connect_and_record);
    ui_harness_key(harness, SDLK_h, KMOD_CTRL);
    wait_for_duty(harness, 0.5);
    ui_harness_click(harness, on_cue);
    ui_harness_click(harness, on_color);
    ui_harness_type(harness, "0.25");
    ui_harness_key(harness, SDLK_RETURN, 0);
    wait_for_duty(harness, 0.25);
    assert_int_equal(hardware.blackouts, 0);
    ui_harness_key(harness, SDLK_END, 0);
    wait_for_duty(harness, 0);
    ui_harness_key(harness, SDLK_HOME, 0);
    wait_for_duty(harness, 0.25);
    ui_harness_key(harness, SDLK_h, KMOD_CTRL);
    assert_near(hardware.duty, 0, 0);
    ui_harness_close(harness);
}

static SDL_Point random_point(const struct ui_harness *harness, uint64_t *seed)
{
    const SDL_Rect *anchor = &harness->editor.overlay.menu.anchor;
    bool is_in_menu = (harness->editor.overlay.kind == OVERLAY_MENU ||
                       harness->editor.overlay.kind == OVERLAY_EFFECTS) &&
                      random_next(seed) % 4 > 0;
    SDL_Rect area = is_in_menu ? (SDL_Rect){anchor->x, anchor->y - 100, 100, 300}
                               : (SDL_Rect){0, 44, harness->surface->w, harness->surface->h - 44};
    return (SDL_Point){area.x + (int)(random_unit(seed) * area.w),
                       area.y + (int)(random_unit(seed) * area.h)};
}

/* Avoids the File menu, so that the test keeps its show and does not touch the disk. */
static void do_random_input(struct ui_harness *harness, uint64_t *seed)
{
    const char *const texts[] = {"0",    "1",    "3",    "2b", "@coin", "red",
                                 "rgbw", "0x61", "arch", "-5", "1e9",   " "};
    const struct action *action = action_at((size_t)(random_next(seed) % 60));
    SDL_Point at = random_point(harness, seed);
    uint64_t choice = random_next(seed) % 12;
    harness->editor.ui.pointer = at;
    if (harness->editor.overlay.kind == OVERLAY_FILE_BROWSER ||
        (harness->editor.overlay.kind != OVERLAY_NONE && choice == 0) ||
        harness->editor.overlay.bar_menu == MENU_FILE) {
        overlay_close(&harness->editor.overlay);
    } else if (harness->editor.ui.focus.id && choice > 2) {
        ui_harness_type(harness, texts[random_next(seed) % COUNT_OF(texts)]);
        ui_harness_key(harness, choice % 2 ? SDLK_RETURN : SDLK_TAB, 0);
    } else if (choice < 7) {
        ui_harness_drag(harness, at, choice < 5 ? at : random_point(harness, seed));
    } else if (choice < 9) {
        ui_harness_frame(harness, (struct ui_events){.clicks = choice == 7 ? 2 : 0,
                                                     .right_clicked = choice == 8});
        ui_harness_frame(
            harness,
            (struct ui_events){.released = true, .wheel.y = (float)(random_next(seed) % 7) - 3});
    } else if (action && action->menu != MENU_FILE && action->key) {
        ui_harness_key(harness, action->key, action->modifiers);
    } else if (action && action->menu != MENU_FILE &&
               harness->editor.overlay.kind == OVERLAY_NONE) {
        session_refresh(&harness->editor.session);
        if (action_is_available(&harness->editor, action->run)) {
            action->run(&harness->editor);
        }
    }
}

TEST(undo_restores_the_original_show_after_random_input)
{
    const char *wanted = getenv("CUELIGHT_SEEDS");
    for (uint64_t number = 0; number < (wanted ? strtoull(wanted, NULL, 10) : 2); number++) {
        struct ui_harness *harness = ui_harness_open(
            number % 2 ? SOURCE_FOLDER "/shows/sign.json" : SOURCE_FOLDER "/shows/holiday.json",
            980, 600, connect_simulation);
        struct document *document = &harness->editor.session.document;
        struct bytes texts[2] = {{0}};
        uint64_t seed = number;
        json_write(document->root, &texts[0]);
        for (int count = 0; count < 300; count++) {
            do_random_input(harness, &seed);
        }
        require(document->steps.count > 0);
        do {
            document_undo(document);
        } while (document_undo_name(document));
        json_write(document->root, &texts[1]);
        require(texts[0].size == texts[1].size &&
                memcmp(texts[0].data, texts[1].data, texts[0].size) == 0);
        bytes_free(&texts[0]);
        bytes_free(&texts[1]);
        ui_harness_close(harness);
    }
}

RUN_TESTS(CASE(a_text_field_selects_pastes_tabs_and_rejects_an_invalid_value),
          CASE(zoom_keeps_the_time_under_the_pointer_and_a_drag_snaps_to_a_mark),
          CASE(clicking_an_overload_problem_selects_its_bus_and_seeks_to_its_time),
          CASE(an_export_waits_for_the_compile_of_the_latest_edit),
          CASE(an_edit_reads_a_recording_again_only_if_its_file_has_changed),
          CASE(a_dropped_file_becomes_the_audio_or_is_opened_after_asking),
          CASE(a_save_asks_before_it_drops_comments),
          CASE(save_as_asks_where_a_changed_shared_rig_goes),
          CASE(the_editor_takes_input_while_it_finds_the_beats),
          CASE(a_letter_that_the_main_font_lacks_comes_from_another),
          CASE(importing_adds_marks_to_the_show_and_maps_a_sequence_to_its_rig),
          CASE(hardware_follows_the_playhead_and_edits_without_a_blackout),
          CASE(undo_restores_the_original_show_after_random_input))
