/* The editor's panels, with their input made up. */
#include <unistd.h>

#include "base/random.h"
#include "devices/transport/simulated.h"
#include "editor/panels/actions.h"
#include "editor/panels/file_actions.h"
#include "editor/panels/media_actions.h"
#include "editor/panels/overlay.h"
#include "formats/document/document_file.h"
#include "formats/document/json.h"
#include "tests/support/desk_rig.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

#define SHOW_OF(bus, cues)                                                                         \
    "{'cuelight': 1, 'duration': 10, " RIG_OF(                                                     \
        "'type': 'i2c', 'clock': " bus, "'chip': 'pca9955', 'address': '0x60'",                    \
        "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': 16}") ", 'tracks': [{'target': "     \
                                                                    "'a', 'cues': [" cues "]}]}"
#define HALF "{'type': 'set', 'at': 0, 'for': 5, 'color': 0.5}"

static const SDL_Point on_cue = {400, 570}, on_color = {1380, 200};

static struct desk_rig *open_text(const char *text, connector *connect)
{
    return desk_rig_open(scratch_write("show.json", text).text, 1440, 900, connect);
}

static void type(struct desk_rig *rig, const char *text)
{
    struct ui_events events = {0};
    SDL_strlcpy(events.typed, text, sizeof events.typed);
    desk_rig_frame(rig, events);
}

static const char *cue_field(const struct desk_rig *rig, const char *name)
{
    return field_text(rig->desk.studio.outline.show->tracks.items[0].written.items[0].node, name);
}

TEST(a_text_field_selects_pastes_tabs_and_refuses_a_wrong_value)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_simulation);
    desk_rig_drag(rig, on_cue, on_cue);
    desk_rig_drag(rig, on_color, on_color);
    type(rig, "rëd");
    desk_rig_key(rig, SDLK_RETURN, 0);
    require(rig->desk.ui.focus.id && strcmp(cue_field(rig, "color"), "0.5") == 0);
    desk_rig_key(rig, SDLK_LEFT, 0);
    desk_rig_key(rig, SDLK_BACKSPACE, 0);
    type(rig, "e");
    desk_rig_key(rig, SDLK_TAB, KMOD_SHIFT);
    desk_rig_frame(rig, (struct ui_events){0});
    desk_rig_key(rig, SDLK_c, KMOD_CTRL);
    desk_rig_key(rig, SDLK_TAB, 0);
    desk_rig_key(rig, SDLK_TAB, 0);
    type(rig, "0.");
    desk_rig_key(rig, SDLK_v, KMOD_CTRL);
    desk_rig_drag(rig, (SDL_Point){1200, 700}, (SDL_Point){1200, 700});
    assert_string_equal(cue_field(rig, "color"), "red");
    assert_string_equal(cue_field(rig, "fade_in"), "0.5");
    assert_int_equal(rig->desk.studio.document.steps_done, 2);
    desk_rig_close(rig);
}

TEST(zoom_keeps_the_time_under_the_pointer_and_a_drag_snaps_to_a_mark)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct time_view *view = &rig->desk.view;
    playhead_seek(&rig->desk.studio.playhead, 6234000);
    desk_rig_key(rig, SDLK_m, 0);
    desk_rig_drag(rig, (SDL_Point){view_x(view, 5000000) - 3, on_cue.y},
                  (SDL_Point){view_x(view, 6234000), on_cue.y});
    desk_rig_settle(rig);
    assert_string_equal(cue_field(rig, "for"), "6.234");
    int64_t before_us = view_time(view, rig->desk.ui.pointer.x);
    rig->desk.ui.modifiers = KMOD_CTRL;
    desk_rig_frame(rig, (struct ui_events){.wheel.y = 5});
    require(view_span_us(view) < 4000000);
    assert_near(view_time(view, rig->desk.ui.pointer.x), before_us, 1);
    desk_rig_close(rig);
}

TEST(an_overload_shows_in_the_load_and_its_problem_leads_to_its_bus_and_time)
{
    struct desk_rig *rig =
        open_text(SHOW_OF("5000", "{'type': 'twinkle', 'at': 7, 'for': 1, 'density': 1}"),
                  connect_simulation);
    const struct studio *studio = &rig->desk.studio;
    require(studio->product.loads[370] > 100 && studio->product.loads[100] == 0);
    desk_rig_key(rig, SDLK_p, 0);
    desk_rig_frame(rig, (struct ui_events){0});
    desk_rig_drag(rig, (SDL_Point){1200, 840}, (SDL_Point){1200, 840});
    require(node_is_a(studio->selection.main, "bus"));
    assert_near(studio->playhead.time_us, 7.5e6, 0.5e6);
    desk_rig_close(rig);
}

TEST(a_dropped_file_becomes_the_audio_or_is_opened_after_asking)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_simulation);
    take_dropped_file(&rig->desk, SOURCE_FOLDER "/shows/holiday.ogg");
    take_dropped_file(&rig->desk, SOURCE_FOLDER "/docs/gallery/wave.png");
    desk_rig_settle(rig);
    require(rig->desk.studio.product.playable.show->audio.length_us > 0 &&
            rig->desk.stage.backdrop.texture);
    take_dropped_file(&rig->desk, SOURCE_FOLDER "/shows/sign.json");
    assert_contains(rig->desk.overlay.question.title.message, "Save the changes");
    desk_rig_key(rig, SDLK_ESCAPE, 0);
    assert_int_equal(rig->desk.studio.document.steps_done, 2);
    desk_rig_close(rig);
}

TEST(a_save_asks_before_it_drops_comments)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_simulation);
    struct short_string path =
        scratch_write("noted.json", "// mind the fuse\n" SHOW_OF("400000", HALF));
    open_path(&rig->desk, path.text);
    desk_rig_key(rig, SDLK_m, 0);
    desk_rig_key(rig, SDLK_s, KMOD_LCTRL);
    assert_string_equal(rig->desk.overlay.question.title.message,
                        "Drop the comments in noted.json?");
    desk_rig_key(rig, SDLK_ESCAPE, 0);
    require(document_has_comments(path.text));
    desk_rig_key(rig, SDLK_s, KMOD_LCTRL);
    desk_rig_key(rig, SDLK_RETURN, 0);
    require(!document_has_comments(path.text));
    desk_rig_close(rig);
}

TEST(marks_join_the_show_and_a_sequence_goes_onto_its_rig)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_simulation);
    const struct studio *studio = &rig->desk.studio;
    take_dropped_file(&rig->desk, SOURCE_FOLDER "/tests/fixtures/import/lyrics.xtiming");
    desk_rig_settle(rig);
    assert_true(studio->outline.show->marks.count == 2 && studio->outline.show->tracks.count == 1);
    desk_rig_key(rig, SDLK_z, KMOD_LCTRL);
    take_dropped_file(&rig->desk, SOURCE_FOLDER "/tests/fixtures/import/porch.lms");
    const struct answer this_rig = rig->desk.overlay.question.answers[1];
    assert_string_equal(this_rig.text, "This rig");
    this_rig.run(&rig->desk);
    assert_contains(rig->desk.overlay.question.text.message, "porch.lms: 7 exact");
    desk_rig_settle(rig);
    assert_string_equal(studio->outline.show->rig.fixtures.items[0].name, "a");
    assert_string_equal(cue_field(rig, "color"), "0.4");
    assert_true(studio->problems.errors == 0 &&
                storage_has_changes(&studio->document, &studio->origin));
    desk_rig_close(rig);
}

/* What the hardware has been given, for the test's thread to read. */
static struct {
    struct transport_ops ops;
    const struct transport_ops *real_ops;
    _Atomic double duty;
    _Atomic int times_dark;
} hardware;

static enum transfer send_and_note(struct transport *transport, struct traffic traffic)
{
    enum transfer result = hardware.real_ops->send(transport, traffic);
    double duty = wire_light(simulated_models(transport), 0, 0).duty;
    hardware.times_dark += hardware.duty > 0 && duty == 0;
    hardware.duty = duty;
    return result;
}

static struct transport *connect_and_note(const struct bus *bus, struct transport base,
                                          struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    hardware.real_ops = transport->ops;
    hardware.ops = *transport->ops;
    hardware.ops.send = send_and_note;
    transport->ops = &hardware.ops;
    return transport;
}

static void await_duty(struct desk_rig *rig, double duty)
{
    for (int tries = 0; fabs(hardware.duty - duty) > 0.01; tries++) {
        require(tries < 10000);
        desk_rig_settle(rig);
    }
}

TEST(hardware_follows_the_playhead_and_each_edit_without_a_dark_moment)
{
    struct desk_rig *rig = open_text(SHOW_OF("400000", HALF), connect_and_note);
    desk_rig_key(rig, SDLK_h, KMOD_CTRL);
    await_duty(rig, 0.5);
    desk_rig_drag(rig, on_cue, on_cue);
    desk_rig_drag(rig, on_color, on_color);
    type(rig, "0.25");
    desk_rig_key(rig, SDLK_RETURN, 0);
    await_duty(rig, 0.25);
    assert_int_equal(hardware.times_dark, 0);
    desk_rig_key(rig, SDLK_END, 0);
    await_duty(rig, 0);
    desk_rig_key(rig, SDLK_HOME, 0);
    await_duty(rig, 0.25);
    desk_rig_key(rig, SDLK_h, KMOD_CTRL);
    assert_near(hardware.duty, 0, 0);
    desk_rig_close(rig);
}

static SDL_Point anywhere(const struct desk_rig *rig, uint64_t *seed)
{
    const SDL_Rect *anchor = &rig->desk.overlay.menu.anchor;
    bool is_in_menu = rig->desk.overlay.kind == OVER_MENU && random_next(seed) % 4 > 0;
    SDL_Rect area = is_in_menu ? (SDL_Rect){anchor->x, anchor->y - 100, 100, 300}
                               : (SDL_Rect){0, 44, rig->surface->w, rig->surface->h - 44};
    return (SDL_Point){area.x + (int)(random_unit(seed) * area.w),
                       area.y + (int)(random_unit(seed) * area.h)};
}

/* Nothing from the File menu, so that it stays with its show and away from the disk. */
static void do_anything(struct desk_rig *rig, uint64_t *seed)
{
    const char *const texts[] = {"0",    "1",    "3",    "2b", "@coin", "red",
                                 "rgbw", "0x61", "arch", "-5", "1e9",   " "};
    const struct action *action = action_at(random_next(seed) % 40);
    SDL_Point at = anywhere(rig, seed);
    uint64_t choice = random_next(seed) % 12;
    rig->desk.ui.pointer = at;
    if (rig->desk.overlay.kind == OVER_FILES || rig->desk.overlay.bar_menu == MENU_FILE) {
        overlay_close(&rig->desk);
    } else if (rig->desk.ui.focus.id && choice > 2) {
        type(rig, texts[random_next(seed) % COUNT_OF(texts)]);
        desk_rig_key(rig, choice % 2 ? SDLK_RETURN : SDLK_TAB, 0);
    } else if (choice < 7) {
        desk_rig_drag(rig, at, choice < 5 ? at : anywhere(rig, seed));
    } else if (choice < 9) {
        desk_rig_frame(
            rig, (struct ui_events){.clicks = choice == 7 ? 2 : 0, .asked_menu = choice == 8});
        desk_rig_frame(rig, (struct ui_events){.released = true,
                                               .wheel.y = (float)(random_next(seed) % 7) - 3});
    } else if (action && action->menu != MENU_FILE) {
        desk_rig_key(rig, action->key, action->modifiers);
    }
}

TEST(after_any_input_undo_leads_back_to_the_show_as_it_was)
{
    const char *wanted = getenv("CUELIGHT_SEEDS");
    for (uint64_t number = 0; number < (wanted ? strtoull(wanted, NULL, 10) : 2); number++) {
        struct desk_rig *rig = desk_rig_open(number % 2 ? SOURCE_FOLDER "/shows/sign.json"
                                                        : SOURCE_FOLDER "/shows/holiday.json",
                                             980, 600, connect_simulation);
        struct document *document = &rig->desk.studio.document;
        struct bytes texts[2] = {{0}};
        uint64_t seed = number;
        json_write(document->root, &texts[0]);
        for (int count = 0; count < 300; count++) {
            do_anything(rig, &seed);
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
        desk_rig_close(rig);
    }
}

RUN_TESTS(CASE(a_text_field_selects_pastes_tabs_and_refuses_a_wrong_value),
          CASE(zoom_keeps_the_time_under_the_pointer_and_a_drag_snaps_to_a_mark),
          CASE(an_overload_shows_in_the_load_and_its_problem_leads_to_its_bus_and_time),
          CASE(a_dropped_file_becomes_the_audio_or_is_opened_after_asking),
          CASE(a_save_asks_before_it_drops_comments),
          CASE(marks_join_the_show_and_a_sequence_goes_onto_its_rig),
          CASE(hardware_follows_the_playhead_and_each_edit_without_a_dark_moment),
          CASE(after_any_input_undo_leads_back_to_the_show_as_it_was))
