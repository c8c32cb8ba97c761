/* Expected values are worked out from the manual's description of each cue type. Gamma is 1. */
#include "engine/effects/effect.h"
#include "tests/support/sampling.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

#define MONO(count, more) "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': " #count more "}"
#define ROW MONO(4, "")
#define RING MONO(4, ", 'place': {'shape': 'ring', 'x': 0, 'y': 0, 'radius': 1}")
#define GRID MONO(9, ", 'place': {'shape': 'grid', 'x': 0, 'y': 0, 'x2': 2, 'y2': 2, 'columns': 3}")
#define RGB(count) MONO(count, ", 'colors': 'rgb'")
#define TRACK(cues) "{'target': 'a', 'cues': [" cues "]}"
#define CUE(type, fields) "{'type': '" type "', 'at': 1, 'for': 4" fields "}"
#define GROUND CUE("set", ", 'color': 0.2") ","
#define STEADY "'tempo': {'bpm': 120},"
#define SLOWING "'tempo': {'beats': [1, 1.5, 2.1, 2.8, 3.6]},"

#define EXPECT_WITH(fields, fixtures, cues, seconds, ...)                                          \
    expect_duties(fields, fixtures, TRACK(cues), seconds, (const double[]){__VA_ARGS__},           \
                  COUNT_OF(((const double[]){__VA_ARGS__})))
#define EXPECT(...) EXPECT_WITH(STEADY, __VA_ARGS__)

TEST(directions_follow_pixel_order_or_position)
{
#define RAMP(direction) CUE("gradient", ", 'palette': [0, 1], 'direction': '" direction "'")
    EXPECT(ROW, RAMP("forward"), 2, 0, 1 / 3.0, 2 / 3.0, 1);
    EXPECT(ROW, RAMP("backward"), 2, 1, 2 / 3.0, 1 / 3.0, 0);
    EXPECT(GRID, RAMP("right"), 2, 0, 0.5, 1, 0, 0.5, 1);
    EXPECT(GRID, RAMP("up"), 2, 1, 1, 1, 0.5, 0.5, 0.5, 0);
    EXPECT(GRID, RAMP("out"), 2, 1, sqrt(0.5), 1, sqrt(0.5), 0);
    EXPECT(RING, RAMP("clockwise"), 2, 0, 0.25, 0.5, 0.75);
}

TEST(moving_effects_are_where_their_period_puts_them)
{
    EXPECT(ROW, CUE("gradient", ", 'palette': [0, 1], 'period': '4b'"), 1.5, 0.5, 0, 0.5, 1);
    EXPECT(RGB(3), CUE("rainbow", ", 'period': 3"), 1, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    EXPECT(RGB(3), CUE("rainbow", ", 'period': 3"), 2, 0, 0, 1, 1, 0, 0, 0, 1, 0);
    EXPECT(ROW, GROUND CUE("wipe", ", 'softness': 0"), 2.5, 1, 1, 0.2, 0.2);
    EXPECT(ROW, CUE("wipe", ", 'softness': 0, 'period': 1, 'palette': [1, 0.5]"), 2.1, 0.5, 1, 1,
           1);
    EXPECT(ROW, CUE("comet", ", 'palette': [1], 'tail': 0.5"), 2, 0, 0.5, 1, 0);
    EXPECT(ROW, GROUND CUE("wave", ", 'palette': [1], 'spread': 1"), 2, 1, 0.6, 0.2, 0.6);
    EXPECT(GRID, CUE("ripple", ", 'palette': [1], 'period': 1.25, 'damping': 0.5"), 2, 0.5, 0, 0.5,
           0, 0);
    EXPECT(RING, CUE("pinwheel", ", 'palette': [1, 0.5], 'arms': 2, 'width': 0.5"), 1.5, 1, 0, 0.5,
           0);
    EXPECT(RING, CUE("pinwheel", ", 'palette': [1, 0.5], 'arms': 2, 'width': 0.5"), 2.5, 0, 1, 0,
           0.5);
}

TEST(bars_spirals_rings_and_curtains_follow_their_geometry)
{
#define BARS CUE("bars", ", 'palette': [1, 0.5], 'count': 2")
    EXPECT(ROW, BARS, 1, 1, 1, 0.5, 0.5);
    EXPECT(ROW, BARS, 1.5, 0.5, 1, 1, 0.5);
    EXPECT(ROW, GROUND CUE("bars", ", 'palette': [1], 'count': 2, 'width': 0.5"), 1, 1, 0.2, 1,
           0.2);
    /* A quarter turn in, the stripe's middle is at x = 0.5 in the bottom row and 0.75 in the next.
     */
    EXPECT(GRID,
           CUE("spiral", ", 'palette': [1], 'count': 1, 'turns': 0.5, 'width': 0.5, 'period': 4"),
           2, 1, 0, 1, 0, 0, 1, 0, 1, 0);
    /* At half time, the ring has gone three quarters of its way. */
    EXPECT(ROW, CUE("shockwave", ", 'palette': [1, 0], 'x': 0, 'radius': 2, 'width': 1"), 3, 0,
           0.5 / 6, 0.5 * 5 / 6, 0.25);
    EXPECT(ROW, CUE("curtain", ", 'palette': [1], 'softness': 0"), 3, 1, 0, 0, 1);
#define ONE_SIDE(motion)                                                                           \
    CUE("curtain", ", 'palette': [1], 'softness': 0, 'both_sides': false, 'motion': '" motion "'")
    EXPECT(ROW, ONE_SIDE("open"), 2, 1, 1, 1, 0);
    EXPECT(ROW, ONE_SIDE("close_open"), 4.5, 1, 0, 0, 0);
    EXPECT(ROW, ONE_SIDE("open_close"), 4, 1, 1, 0, 0);
}

TEST(plasma_is_the_sum_of_its_waves)
{
    /* A lone pixel is halfway in every direction, so all four waves are at their crests: 4/5. */
    EXPECT(MONO(1, ""), CUE("plasma", ", 'palette': [0, 1], 'scale': 0.5, 'period': 2"), 1, 0.4);
    /* An eighth of a period later, they are at 3/8, 0, 1/8 and 1/2 of a turn. */
    EXPECT(MONO(1, ""), CUE("plasma", ", 'palette': [0, 1], 'scale': 0.5, 'period': 2"), 1.25,
           2 * sqrt(2) / 5);
}

TEST(fire_is_hottest_at_its_base_and_dies_out)
{
    const float(*duties)[16] =
        sample_duties("", GRID, TRACK(CUE("fire", ", 'palette': [1, 0.5], 'height': 0.5")));
    size_t lit_frames = 0;
    for (size_t frame = 100; frame < 500; frame++) {
        assert_near(duties[frame][1], 0, 0);
        assert_near(duties[frame][7], 1, 1e-6);
        lit_frames += duties[frame][4] > 0;
    }
    require(lit_frames > 80 && lit_frames < 320);
}

TEST(a_meteor_crosses_its_lane_in_one_period)
{
    const float(*duties)[16] = sample_duties(
        "", GRID, TRACK(CUE("meteors", ", 'palette': [1], 'lanes': 3, 'density': 1")));
    double sum = 0;
    for (size_t frame = 200; frame < 400; frame++) {
        assert_near(duties[frame + 50][3], duties[frame][0], 1e-4);
        sum += duties[frame][0];
    }
    assert_near(sum / 200, 0.5 / 2, 0.01);
    require(duties[300][0] != duties[300][1] || duties[350][0] != duties[350][1]);
}

static double mean_of(const char *cue, double *min, double *max)
{
    const float(*duties)[16] = sample_duties("", MONO(16, ""), format_text(TRACK("%s"), cue).text);
    double sum = 0;
    *min = *max = duties[100][0];
    for (size_t i = 100 * 16; i < 500 * 16; i++) {
        sum += duties[i / 16][i % 16];
        *min = fmin(*min, duties[i / 16][i % 16]);
        *max = fmax(*max, duties[i / 16][i % 16]);
    }
    return sum / (400 * 16);
}

TEST(random_effects_respect_their_density_depth_and_seed)
{
    double min;
    double max;
    double mean =
        mean_of(CUE("twinkle", ", 'palette': [1], 'period': 0.1, 'density': 0.4"), &min, &max);
    assert_near(mean, 0.4 / 2, 0.03);
    require(mean !=
            mean_of(CUE("twinkle", ", 'palette': [1], 'period': 0.1, 'density': 0.4, 'seed': 1"),
                    &min, &max));
    assert_near(mean_of(CUE("flicker", ", 'palette': [1], 'depth': 0.5"), &min, &max), 0.75, 0.03);
    require(min >= 0.5 && min < 0.6 && max > 0.9);
}

TEST(a_pulse_follows_beats_or_marks)
{
    EXPECT(ROW, CUE("pulse", ", 'palette': [1, 0.5], 'decay': 0.2"), 1.55, 0.5 * 0.75);
    EXPECT(ROW, CUE("pulse", ", 'every': 2, 'decay': '2b'"), 2.75, 0.25);
    EXPECT_WITH(SLOWING, ROW, CUE("pulse", ", 'decay': '1b'"), 3.2, 0.5);
#define MARKS                                                                                      \
    "'marks': [{'name': 'hit 2', 'at': 3}, {'name': 'verse', 'at': 2.1}, {'name': 'hit 1', 'at': " \
    "2}],"
    EXPECT_WITH(MARKS, ROW, CUE("pulse", ", 'on': 'marks', 'prefix': 'hit'"), 1.5, 0);
    EXPECT_WITH(MARKS, ROW, CUE("pulse", ", 'on': 'marks', 'prefix': 'hit'"), 2.1, 0.75);
    EXPECT_WITH(MARKS, ROW, CUE("pulse", ", 'on': 'marks'"), 2.1, 1);
}

TEST(a_pulse_on_bars_follows_the_pickup_and_a_short_bar)
{
/* Bars start at 1.5, 3, 3.5 and 5 s. */
#define UNEVEN                                                                                     \
    "'tempo': {'bpm': 120, 'beats_per_bar': 3, 'pickup': 3, 'bar_changes': [{'beat': 7}]},"
#define ON_BARS(more) CUE("pulse", ", 'on': 'bars', 'palette': [1, 0.5]" more)
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(""), 1.1, 0);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(""), 1.6, 0.75);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(""), 2.1, 0);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(""), 3.1, 0.5 * 0.75);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(""), 3.6, 0.75);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(", 'every': 2"), 3.1, 0);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(", 'every': 2"), 3.6, 0.5 * 0.75);
#define EACH_BAR ", 'curves': [{'field': 'every', 'keys': [{'at': 0, 'value': 1}]}]"
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(EACH_BAR), 2.1, 0);
    EXPECT_WITH(UNEVEN, ROW, ON_BARS(EACH_BAR), 2.6, 0.5 * 0.75);
}

TEST(meter_and_spectrum_follow_the_audio)
{
    struct tape tape = tape_blank(44100, 6);
    for (size_t i = 0; i < tape.count; i++) {
        size_t second = i / 44100; /* loud bass, the same 12 dB down, loud treble, silence */
        double gain = second == 1 || second == 3 ? 0.8 : second == 2 ? 0.2 : 0;
        tape.samples[i].left = tape.samples[i].right =
            (float)(gain * sin(2 * M_PI * (second < 3 ? 60 : 10000) * (double)i / 44100));
    }
    track_save(tape, "tones.wav", WAV);
    const char *audio = "'audio': {'file': 'tones.wav'},";
    const float(*duties)[16] =
        sample_duties(audio, MONO(16, ""), TRACK(CUE("meter", ", 'palette': [1]")));
    require(duties[150][14] > 0.9 && duties[280][5] == 1 && duties[280][9] == 0 &&
            duties[490][0] == 0);
    duties = sample_duties(audio, MONO(16, ""), TRACK(CUE("spectrum", ", 'palette': [1]")));
    require(duties[150][0] > 0.9 && duties[150][15] == 0 && duties[390][0] == 0 &&
            duties[390][15] > 0.9);
    assert_near(duties[280][0], 0.5, 0.06);
}

TEST(any_cue_fades_in_and_out_over_what_lies_beneath)
{
#define FADES ", 'fade_in': 1, 'fade_out': '4b'"
    EXPECT(ROW, GROUND CUE("set", ", 'color': 1" FADES), 1.25, 0.4);
    EXPECT(ROW, GROUND CUE("set", ", 'color': 1" FADES), 2.5, 1);
    EXPECT(ROW, GROUND CUE("set", ", 'color': 1" FADES), 4, 0.6);
    EXPECT(ROW, GROUND CUE("chase", ", 'color': 1, 'step': 9" FADES), 1.5, 0.6, 0.2);
    EXPECT(ROW, GROUND CUE("blink", ", 'period': 1" FADES), 1.75, 0.05);
}

TEST(beats_follow_a_list)
{
#define ON_BEATS(type, fields) "{'type': '" type "', 'at': '1b', 'for': '3b'" fields "}"
    EXPECT_WITH(SLOWING, ROW, ON_BEATS("fade", ", 'from': 0, 'to': 1"), 2.55, 0.5);
    EXPECT_WITH(SLOWING, ROW,
                ON_BEATS("keys", ", 'keys': [{'at': '1b', 'color': 0}, {'at': '2b', 'color': 1}]"),
                2.45, 0.5);
    EXPECT_WITH(SLOWING, ROW, ON_BEATS("chase", ", 'color': 1, 'step': '1b'"), 2.8, 0, 0, 1, 0);
    EXPECT_WITH(SLOWING, ROW, "{'type': 'set', 'at': '5b', 'for': 0.01, 'color': 1}", 4.4, 1);
    const float(*duties)[16] =
        sample_duties(SLOWING, ROW, TRACK(ON_BEATS("blink", ", 'color': 1, 'period': '1b'")));
    for (int frame = 0; frame < 400; frame++) {
        bool lit = (frame >= 150 && frame < 180) || (frame >= 210 && frame < 245) ||
                   (frame >= 280 && frame < 320);
        require_that(duties[frame][0] == (float)lit, "frame %d", frame);
    }
}

TEST(a_pattern_repeats_nests_and_is_cut_at_its_end)
{
#define PATTERNS                                                                                   \
    "'patterns': [{'name': 'up', 'for': '1b', 'cues': [{'type': 'fade', 'at': 0, 'for': '1b', "    \
    "'from': 0, 'to': 1}]},"                                                                       \
    "{'name': 'bar', 'for': '3b', 'cues': [{'type': 'pattern', 'name': 'up', 'at': '1b', 'for': "  \
    "'1.5b'}]}],"
    EXPECT_WITH(STEADY PATTERNS, ROW, CUE("pattern", ", 'name': 'up'"), 3.1, 0.2);
    EXPECT_WITH(STEADY PATTERNS, ROW, CUE("pattern", ", 'name': 'up', 'fade_in': 2"), 2.25,
                0.5 * 0.625);
    EXPECT_WITH(STEADY PATTERNS, ROW, CUE("pattern", ", 'name': 'bar'"), 3.7, 0.4);
    EXPECT_WITH(STEADY PATTERNS, ROW, CUE("pattern", ", 'name': 'bar'"), 3.8, 0);
    EXPECT_WITH(SLOWING PATTERNS, ROW, CUE("pattern", ", 'name': 'up'"), 3.2, 0.5);
}

TEST(mistakes_in_patterns_palettes_and_beats_are_explained)
{
#define SHOW(fields, cues)                                                                         \
    "{'cuelight': 1, " fields PCA9955_RIG(ROW) ", 'tracks': [" TRACK(cues) "]}"
#define PLACE_P CUE("pattern", ", 'name': 'p'")
    assert_contains(problems_of_text(SHOW(STEADY PATTERNS, CUE("pattern", ", 'name': 'baar'"))),
                    "did you mean \"bar\"");
    assert_contains(problems_of_text(SHOW("'patterns': [{'name': 'p', 'for': 9, 'cues': [" PLACE_P
                                          "]}, {'name': 'p', 'for': 1}],",
                                          PLACE_P)),
                    "is taken");
    assert_contains(problems_of_text(SHOW("'patterns': [{'name': 'p', 'for': 9, 'cues': [{'type': "
                                          "'pattern', 'name': 'p', 'at': 0, 'for': 1}]}],",
                                          PLACE_P)),
                    "contains itself");
    assert_contains(
        problems_of_text(SHOW("'patterns': [{'name': 'p', 'for': 0.000001}],", PLACE_P)),
        "more than 1,000,000 cues");
    assert_contains(problems_of_text(SHOW("", CUE("wave", ", 'palette': []"))),
                    "give it at least 1 color");
    assert_contains(problems_of_text(SHOW("", CUE("pulse", ""))), "no beats to pulse on");
    assert_contains(problems_of_text(SHOW("", CUE("meter", ""))), "shows nothing without audio");
    assert_contains(problems_of_text(SHOW("'tempo': {'beats': [1, 2, 2]},", "")),
                    "tempo.beats[2]: this beat is not after");
}

TEST(mute_and_solo_disable_tracks)
{
#define SET(level, flags)                                                                          \
    "{'target': 'a', 'blend': 'add', 'cues': [" CUE("set", ", 'color': " level) "]" flags "}"
    expect_duties("", ROW, SET("0.5", "") "," SET("0.25", ", 'mute': true"), 2,
                  (const double[]){0.5}, 1);
    expect_duties("", ROW, SET("0.5", "") "," SET("0.25", ", 'solo': true"), 2,
                  (const double[]){0.25}, 1);
}

RUN_TESTS(CASE(directions_follow_pixel_order_or_position),
          CASE(moving_effects_are_where_their_period_puts_them),
          CASE(bars_spirals_rings_and_curtains_follow_their_geometry),
          CASE(plasma_is_the_sum_of_its_waves), CASE(fire_is_hottest_at_its_base_and_dies_out),
          CASE(a_meteor_crosses_its_lane_in_one_period),
          CASE(random_effects_respect_their_density_depth_and_seed),
          CASE(a_pulse_follows_beats_or_marks),
          CASE(a_pulse_on_bars_follows_the_pickup_and_a_short_bar),
          CASE(meter_and_spectrum_follow_the_audio),
          CASE(any_cue_fades_in_and_out_over_what_lies_beneath), CASE(beats_follow_a_list),
          CASE(a_pattern_repeats_nests_and_is_cut_at_its_end),
          CASE(mistakes_in_patterns_palettes_and_beats_are_explained),
          CASE(mute_and_solo_disable_tracks))
