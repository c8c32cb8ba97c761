/* Tests the stages after the network, on beats and activations that the tests write themselves. */
#include "engine/beats/steady_grid.h"

#include "base/random.h"
#include "engine/beats/bars.h"
#include "engine/beats/click_track.h"
#include "tests/support/test.h"

#define FIRST_S 0.4
#define PERIOD_S (60.0 / 172)

enum { BEATS = 600, ROWS = 240 * FEATURE_ROWS_PER_SECOND };

/* Adds beats from number `first` to before `end`, each `step` beats, with up to 10 ms of error. */
static void add_beats(struct beats *beats, double first, double end, double step)
{
    uint64_t seed = beats->times_us.count;
    for (int i = 0; first + i * step < end; i++) {
        double time_s = FIRST_S + (first + i * step) * PERIOD_S + 0.02 * (random_unit(&seed) - 0.5);
        require(ARRAY_PUSH(&beats->times_us, llround(time_s * 1000) * 1000));
    }
}

static struct beats beats_with_slips(void)
{
    struct beats beats = {0};
    add_beats(&beats, 0.5, 40, 1); /* on the offbeat */
    add_beats(&beats, 41, 200, 1);
    add_beats(&beats, 200, 260, 2);      /* at half the tempo */
    add_beats(&beats, 260.1, 280, 1.13); /* lost */
    add_beats(&beats, 281.5, 380, 1);
    add_beats(&beats, 381, BEATS, 1);
    return beats;
}

static struct activations activations_of(float beat)
{
    struct activations activations = {array_new(ROWS, sizeof(struct activation)), ROWS};
    require(activations.rows);
    for (size_t row = 0; row < ROWS; row++) {
        activations.rows[row].beat = beat;
    }
    return activations;
}

static void align(struct beats *beats, float probability)
{
    struct activations activations = activations_of(probability);
    require(click_track_align(&activations, beats));
    free(activations.rows);
}

TEST(slips_change_neither_the_tempo_nor_the_phase)
{
    struct beats beats = beats_with_slips();
    struct steady_grid grid = steady_grid_fit(&beats);
    assert_near(60 / grid.period_s, 172, 0.003);
    assert_near(remainder(grid.first_s - FIRST_S, PERIOD_S), 0, 0.003);
    beats_free(&beats);
}

TEST(two_beats_are_enough_for_a_grid_however_far_apart)
{
    for (int64_t interval_us = 250000; interval_us < 10000000; interval_us *= 3) {
        struct beats beats = {.times_us = {(int64_t[]){0, interval_us}, 2, 2}};
        struct steady_grid grid = steady_grid_fit(&beats);
        assert_near(grid.period_s, (double)interval_us / 1e6, 1e-6);
        assert_near(grid.first_s, 0, 1e-6);
    }
}

TEST(a_song_made_to_a_click_gets_every_beat_of_the_grid)
{
    struct beats beats = beats_with_slips();
    align(&beats, 0.9F);
    require(beats.times_us.count == BEATS - 1);
    for (size_t i = 0; i < beats.times_us.count; i++) {
        assert_near((double)beats.times_us.items[i] / 1e6, FIRST_S + (double)(i + 1) * PERIOD_S,
                    0.003);
    }
    beats_free(&beats);
}

TEST(a_slower_ending_stays_only_if_its_beats_are_clear)
{
    for (int is_clear = 0; is_clear <= 1; is_clear++) {
        struct beats beats = {0};
        add_beats(&beats, 0, 200, 1);
        add_beats(&beats, 200.2, 226, 1.2);
        size_t count = beats.times_us.count;
        require(count == 222);
        int64_t last_us = beats.times_us.items[count - 1];
        align(&beats, is_clear ? 0.9F : 0.2F);
        require(beats.times_us.count == (is_clear ? count : 226));
        require(!is_clear || beats.times_us.items[count - 1] == last_us);
        beats_free(&beats);
    }
}

TEST(a_long_passage_of_dotted_notes_is_no_change_of_tempo)
{
    struct beats beats = {0};
    add_beats(&beats, 0, 200, 1);
    add_beats(&beats, 200, 248, 0.75);
    add_beats(&beats, 248, 300, 1);
    align(&beats, 0.9F);
    require(beats.times_us.count == 300);
    beats_free(&beats);
}

TEST(musicians_who_drift_keep_their_own_beats)
{
    int64_t times_us[BEATS];
    for (int i = 0; i < BEATS; i++) {
        times_us[i] = llround((FIRST_S + i * PERIOD_S + 0.1 * sin(i / 15.0)) * 1000) * 1000;
    }
    struct beats beats = {.times_us = {times_us, BEATS, BEATS}};
    align(&beats, 0.9F);
    require(beats.times_us.items == times_us && beats.times_us.count == BEATS);
}

/* `heard` has 1 where the network hears a downbeat, and 3 where it also hears triple time. */
static void expect_places(const char *heard, const char *expected)
{
    struct activations activations = activations_of(0);
    struct beats beats = {0};
    char places[BEATS] = "";
    for (size_t i = 0, is_triple = 0; heard[i]; i++) {
        struct activation *row = &activations.rows[i * FEATURE_ROWS_PER_SECOND];
        is_triple = heard[i] == '.' ? is_triple : heard[i] == '3';
        row->downbeat = heard[i] == '.' ? 0.03F : 0.95F;
        row->triple_time = is_triple ? 0.95F : 0.03F;
        require(ARRAY_PUSH(&beats.times_us, (int64_t)i * 1000000));
    }
    require(bars_find(&activations, &beats));
    for (size_t i = 0; heard[i]; i++) {
        places[i] = (char)('0' + beats.places[i]);
    }
    assert_string_equal(places, expected);
    beats_free(&beats);
    free(activations.rows);
}

#define TWICE(text) text text
#define EIGHT(text) TWICE(TWICE(TWICE(text)))

TEST(bars_follow_lasting_changes_and_not_single_accents)
{
    expect_places(".." EIGHT("1..."), "34" EIGHT("1234"));
    expect_places("." EIGHT("3.."), "3" EIGHT("123"));
    expect_places(EIGHT("1...") ".1....1." EIGHT("1..."), EIGHT("1234") "12341234" EIGHT("1234"));
    expect_places(EIGHT("1...") "1." EIGHT("1..."), EIGHT("1234") "12" EIGHT("1234"));
    expect_places(EIGHT("1...") EIGHT("3.."), EIGHT("1234") EIGHT("123"));
}

RUN_TESTS(CASE(slips_change_neither_the_tempo_nor_the_phase),
          CASE(two_beats_are_enough_for_a_grid_however_far_apart),
          CASE(a_song_made_to_a_click_gets_every_beat_of_the_grid),
          CASE(a_slower_ending_stays_only_if_its_beats_are_clear),
          CASE(a_long_passage_of_dotted_notes_is_no_change_of_tempo),
          CASE(musicians_who_drift_keep_their_own_beats),
          CASE(bars_follow_lasting_changes_and_not_single_accents))
