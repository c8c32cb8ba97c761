/* Corrects the beats and bars with keys and the mouse, on the harness's clock. */
#include "devices/transport/simulated.h"
#include "editor/actions/media_actions.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"

/* Both have a beat each half second from 1 s, and their first downbeat at 1.5 s. */
#define STEADY "'tempo': {'bpm': 120, 'first_beat': '1000ms', 'pickup': 1},"
#define LISTED "'tempo': {'pickup': 1, 'beats': [1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5]},"

static const char *const tempos[] = {STEADY, LISTED};

enum { HANDLE_Y = 487 };

static struct ui_harness *harness;

/* The show has one cue in beats, and one in seconds. */
static void open_with(const char *tempo)
{
    char text[1024];
    SDL_snprintf(text, sizeof text,
                 "{'cuelight': 1, 'duration': 12, %s %s, 'tracks': [{'target': 'a', 'cues': ["
                 "{'type': 'set', 'at': %s, 'for': 1, 'color': 1},"
                 "{'type': 'set', 'at': 9, 'for': 1, 'color': 1}]}]}",
                 tempo, PCA9955_RIG("{'name': 'a', 'device': 'chip'}"), tempo[0] ? "'4b'" : "3");
    harness = ui_harness_open(scratch_write("show.json", text).text, 1440, 900, connect_simulation);
    harness->editor.timeline.view.wants_bars = true;
}

static const struct show *show(void)
{
    session_refresh(&harness->editor.session);
    require(harness->editor.session.outline.is_valid);
    return harness->editor.session.outline.show;
}

static const struct tempo *tempo(void)
{
    return &show()->time_base.tempo;
}

static double beat_s(double beat)
{
    return (double)tempo_time_us(tempo(), beat) / 1e6;
}

static double cue_s(size_t cue)
{
    return (double)show()->tracks.items[0].written.items[cue].start_us / 1e6;
}

static void expect_bars(const double *seconds, size_t count)
{
    for (size_t bar = 0; bar < count; bar++) {
        assert_near((double)tempo_bar_time_us(tempo(), (double)bar) / 1e6, seconds[bar], 1e-6);
    }
}

#define EXPECT_BARS(...)                                                                           \
    expect_bars((const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

static void undo_the_only_step(void)
{
    assert_int_equal(harness->editor.session.document.steps_done, 1);
    assert_near(cue_s(1), 9, 0);
    ui_harness_key(harness, SDLK_z, KMOD_LCTRL);
    assert_near(cue_s(0), 3, 0);
    EXPECT_BARS(1.5, 3.5);
}

static void press_at(double seconds, SDL_Keycode key, unsigned modifiers)
{
    playhead_seek(&harness->editor.session.playhead, llround(seconds * 1e6));
    ui_harness_key(harness, key, modifiers);
}

TEST(doubling_halving_and_shifting_keep_the_downbeat_and_move_cues_in_beats)
{
    for (size_t i = 0; i < COUNT_OF(tempos); i++) {
        open_with(tempos[i]);
        ui_harness_key(harness, SDLK_UP, KMOD_LCTRL);
        require(tempo()->bpm == 240 && cue_s(0) == 2 && tempo()->beat_count == i * 19);
        EXPECT_BARS(1.5, 2.5);
        undo_the_only_step();

        ui_harness_key(harness, SDLK_DOWN, KMOD_LCTRL);
        require(tempo()->bpm == 60 && cue_s(0) == 5.5 && tempo()->beat_count == i * 5);
        EXPECT_BARS(1.5, 5.5);
        undo_the_only_step();

        ui_harness_key(harness, SDLK_RIGHT, KMOD_LCTRL);
        require(tempo()->bpm == 120 && cue_s(0) == 3.25);
        EXPECT_BARS(1.75, 3.75);
        undo_the_only_step();

        for (int shifts = 0; shifts < 5; shifts++) {
            ui_harness_key(harness, SDLK_LEFT, KMOD_LCTRL);
        }
        assert_near(beat_s(0), 0, 0);
        assert_contains(harness->editor.session.notice, "before the show's start");
        ui_harness_close(harness);
    }
}

TEST(a_change_of_metre_stays_in_place_and_the_tempo_stays_in_range)
{
    open_with("'tempo': {'bpm': 300, 'bar_changes': [{'beat': 6, 'beats_per_bar': 3}]},");
    ui_harness_key(harness, SDLK_UP, KMOD_LCTRL);
    EXPECT_BARS(0, 0.4, 0.8, 1.2, 1.5);
    ui_harness_key(harness, SDLK_UP, KMOD_LCTRL);
    assert_contains(harness->editor.session.notice, "1200 bpm");
    ui_harness_key(harness, SDLK_DOWN, KMOD_LCTRL);
    EXPECT_BARS(0, 0.8, 1.2, 1.8);
    ui_harness_close(harness);
}

static void choose(const char *text)
{
    const struct menu *menu = &harness->editor.overlay.menu;
    for (size_t i = 0; i < menu->list.count; i++) {
        ui_harness_key(harness, SDLK_DOWN, 0);
        if (strcmp(menu->list.items[menu->key_item - 1].text.text, text) == 0) {
            ui_harness_key(harness, SDLK_RETURN, 0);
            return;
        }
    }
    fail_msg("the menu has no \"%s\"", text);
}

static SDL_Point on_ruler(double seconds)
{
    return (SDL_Point){view_x(&harness->editor.timeline.view, llround(seconds * 1e6)), HANDLE_Y};
}

TEST(a_bar_starts_where_the_user_says)
{
    for (size_t i = 0; i < COUNT_OF(tempos); i++) {
        open_with(tempos[i]);
        press_at(2.1, SDLK_b, KMOD_LSHIFT);
        EXPECT_BARS(2, 4, 6);
        require(tempo()->bar_change_count == 0 && cue_s(0) == 3);
        undo_the_only_step();

        press_at(6.4, SDLK_b, KMOD_LSHIFT);
        EXPECT_BARS(1.5, 3.5, 5.5, 6.5, 8.5);
        press_at(7, SDLK_b, KMOD_LSHIFT);
        EXPECT_BARS(1.5, 3.5, 5.5, 7, 9);
        press_at(8, SDLK_b, KMOD_LCTRL);
        EXPECT_BARS(2, 4, 6, 8, 10);

        harness->editor.ui.pointer = on_ruler(6.2);
        ui_harness_frame(harness, (struct ui_events){.right_clicked = true});
        choose("Change metre from here…");
        choose("3 beats in a bar");
        EXPECT_BARS(2, 4, 6, 7.5, 9);
        ui_harness_close(harness);
    }
}

static void drag_beat(double from_s, double to_s, unsigned modifiers)
{
    harness->editor.ui.modifiers = modifiers;
    ui_harness_drag(harness, on_ruler(from_s), on_ruler(to_s));
    harness->editor.ui.modifiers = 0;
}

TEST(a_drag_moves_one_beat_or_all_or_stretches_the_tempo)
{
    const double pixel_s = 0.011;
    for (size_t i = 0; i < COUNT_OF(tempos); i++) {
        open_with(tempos[i]);
        drag_beat(3, 3.2, 0);
        assert_near(cue_s(0), 3.2, pixel_s);
        require(beat_s(3) == 2.5 && beat_s(5) == 3.5 && beat_s(20) == 11);
        undo_the_only_step();

        drag_beat(8, 10, 0);
        require(beat_s(14) > 8.4 && beat_s(14) < 8.5 && beat_s(15) == 8.5 && beat_s(20) == 11);
        undo_the_only_step();

        drag_beat(3, 2.7, KMOD_LSHIFT);
        assert_near(beat_s(0), 0.7, pixel_s);
        assert_near(beat_s(20) - beat_s(0), 10, 1e-6);
        undo_the_only_step();

        drag_beat(9, 11, KMOD_LCTRL);
        assert_near(tempo()->bpm, 96, 0.2);
        require(beat_s(0) == 1 && tempo()->beat_count == i * 10);
        undo_the_only_step();
        ui_harness_close(harness);
    }
}

static void tap_after(int64_t interval_us)
{
    harness->now_us += interval_us - 16000; /* the frame adds the rest */
    ui_harness_key(harness, SDLK_k, 0);
}

TEST(uneven_taps_give_one_tempo_in_one_undo_step)
{
    for (size_t i = 0; i < COUNT_OF(tempos); i++) {
        open_with(tempos[i]);
        tap_after(700000); /* a pause follows, so it does not count */
        tap_after(3000000);
        tap_after(620000);
        tap_after(560000);
        assert_near(tempo()->bpm, 120, 0);
        tap_after(640000);
        tap_after(580000);
        require(tempo()->bpm == 100 && !tempo()->beats && cue_s(0) == 3.4);
        undo_the_only_step();
        ui_harness_close(harness);
    }
}

TEST(taps_that_change_nothing_do_not_undo_an_earlier_edit)
{
    open_with(STEADY);
    ui_harness_key(harness, SDLK_m, 0);
    for (int tap = 0; tap < 6; tap++) {
        tap_after(500000);
    }
    assert_int_equal(show()->marks.count, 1);
    ui_harness_close(harness);
}

TEST(taps_during_playback_place_the_beats_and_start_a_bar)
{
    open_with("");
    ui_harness_key(harness, SDLK_SPACE, 0);
    tap_after(1000000);
    const double first_s = (double)harness->editor.session.playhead.time_us / 1e6;
    assert_near(first_s, 1, 0.02);
    for (int tap = 0; tap < 5; tap++) {
        tap_after(400000);
    }
    assert_near(tempo()->bpm, 150, 0);
    assert_near(beat_s(2), first_s, 0.001);
    assert_int_equal(tempo()->pickup, 2);
    ui_harness_close(harness);
}

TEST(snapping_and_duplicating_follow_a_short_bar)
{
    open_with("'tempo': {'bpm': 120, 'pickup': 1, 'bar_changes': [{'beat': 7}]},");
    struct time_view view = {.wants_bars = true, .snap = SNAP_EDGES + 1};
    assert_int_equal(view_grid_time(&view, show(), 900000), 500000);
    assert_int_equal(view_grid_time(&view, show(), 3300000), 3500000);
    assert_int_equal(view_grid_step(&view, show(), 3000000, 1), 4000000);
    assert_int_equal(view_grid_step(&view, show(), 3500000, -1), 2500000);
    assert_int_equal(span_musical_end(show(), (struct span){500000, 3100000}), 3500000);
    assert_int_equal(span_musical_end(show(), (struct span){500000, 3600000}), 5500000);
    assert_int_equal(span_musical_end(show(), (struct span){500000, 1200000}), 1500000);
    ui_harness_close(harness);
}

/* The file has a pickup of one beat at 120 bpm, and a bar of 3/4; then 6/8 at 150 quarter notes. */
TEST(a_dropped_midi_file_gives_its_tempo_and_marks_in_one_step)
{
    open_with(STEADY);
    handle_dropped_file(&harness->editor, SOURCE_FOLDER "/tests/fuzz/seeds/midi/waltz.mid");
    EXPECT_BARS(0.5, 2, 3.2);
    assert_near(cue_s(0), 2, 0);
    const struct name_set *hidden = &harness->editor.timeline.view.hidden_mark_sets;
    require(name_set_has(hidden, "notes: Piano") && !name_set_has(hidden, "markers"));
    assert_int_equal(show()->marks.count, 6);
    undo_the_only_step();
    assert_int_equal(show()->marks.count, 0);
    ui_harness_close(harness);
}

RUN_TESTS(CASE(a_dropped_midi_file_gives_its_tempo_and_marks_in_one_step),
          CASE(doubling_halving_and_shifting_keep_the_downbeat_and_move_cues_in_beats),
          CASE(a_change_of_metre_stays_in_place_and_the_tempo_stays_in_range),
          CASE(a_bar_starts_where_the_user_says),
          CASE(a_drag_moves_one_beat_or_all_or_stretches_the_tempo),
          CASE(uneven_taps_give_one_tempo_in_one_undo_step),
          CASE(taps_that_change_nothing_do_not_undo_an_earlier_edit),
          CASE(taps_during_playback_place_the_beats_and_start_a_bar),
          CASE(snapping_and_duplicating_follow_a_short_bar))
