/* Curves, and the fields that show a part of a cue. Expected values are worked out by the manual.
 */
#include "engine/effects/effect.h"
#include "tests/support/sampling.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define MONO(count) "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': " #count "}"
#define TRACK(cues) "{'target': 'a', 'cues': [" cues "]}"
#define CUE(type, fields) "{'type': '" type "', 'at': 1, 'for': 4" fields "}"
#define KEY(at, value) "{'at': '" #at "', 'value': '" #value "'}"
#define CURVE(field, ...) ", 'curves': [{'field': '" field "', 'keys': [" __VA_ARGS__ "]}]"
#define STEADY "'tempo': {'bpm': 120},"
#define SLOWING "'tempo': {'beats': [1, 1.5, 2.1, 2.8, 3.6]},"
#define SHOW(cues) "{'cuelight': 1, " STEADY PCA9955_RIG(MONO(4)) ", 'tracks': [" TRACK(cues) "]}"
#define EXPECT_WITH(fields, count, cues, seconds, ...)                                             \
    expect_duties(fields, MONO(count), TRACK(cues), seconds, (const double[]){__VA_ARGS__},        \
                  COUNT_OF(((const double[]){__VA_ARGS__})))
#define EXPECT(...) EXPECT_WITH(STEADY, __VA_ARGS__)

TEST(opacity_holds_outside_its_keys_and_eases_between_them)
{
#define SWELL                                                                                      \
    CUE("set", ", 'color': 1, 'opacity': 0.8" CURVE(                                               \
                   "opacity", KEY(1, 0.25) ", {'at': 3, 'value': 0.75, 'ease': 'in'}"))
    EXPECT(1, SWELL, 1.5, 0.2);
    EXPECT(1, SWELL, 3, 0.8 * (0.25 + 0.5 * 0.25));
    EXPECT(1, SWELL, 4.5, 0.6);
}

TEST(numbers_whole_numbers_and_lengths_follow_their_curves)
{
    EXPECT(4, CUE("comet", ", 'palette': [1]" CURVE("tail", KEY(0, 0.25) "," KEY(2, 0.75))), 2, 0,
           0.5, 1, 0);
#define WIDENING                                                                                   \
    CUE("chase", ", 'color': 1, 'step': 9, 'spacing': 4" CURVE("width", KEY(0, 0) "," KEY(4, 4)))
    EXPECT(4, WIDENING, 2.4, 1, 0, 0, 0);
    EXPECT(4, WIDENING, 3.6, 1, 1, 1, 0);
    EXPECT(1, CUE("pulse", ", 'every': 8" CURVE("decay", KEY(0, 1) "," KEY(2, 3))), 2, 0.5);
}

/* The rate rises from 1 to 3 in 2 s, so t + t²/2 cycles have passed; then 3 more each second. */
TEST(a_changing_period_is_integrated)
{
#define QUICKENING(field) CURVE(field, KEY(0, 1) "," KEY(2, 0.333333))
#define CHASE CUE("chase", ", 'color': 1, 'step': 1, 'spacing': 8" QUICKENING("step"))
    EXPECT(8, CHASE, 1.73, 1, 0);
    EXPECT(8, CHASE, 1.74, 0, 1);
    EXPECT(8, CHASE, 3.01, 0, 0, 0, 0, 1, 0, 0, 0);
    EXPECT(8, CHASE, 4.01, 0, 0, 0, 0, 0, 0, 0, 1);
    EXPECT(1, CUE("blink", ", 'color': 1, 'period': 1" QUICKENING("period")), 1.41, 1);
    EXPECT(1, CUE("blink", ", 'color': 1, 'period': 1" QUICKENING("period")), 1.42, 0);
    EXPECT(1, CUE("breathe", QUICKENING("period")), 1.5, 0.75);
    /* One cycle in the first two beats, and then one in each. The fourth beat lasts 0.8 s. */
    EXPECT_WITH(
        SLOWING, 1,
        CUE("breathe", CURVE("period", KEY(0, 2b) ", {'at': '2b', 'value': '1b', 'ease': 'step'}")),
        3, 0.5);
    EXPECT(1,
           CUE("pulse",
               ", 'decay': 1" CURVE("every", KEY(0, 2) ", {'at': 1, 'value': 1, 'ease': 'step'}")),
           2.75, 0.75);
}

TEST(a_jump_in_the_period_makes_none_in_the_light)
{
    const float(*duties)[16] = sample_duties(
        "", MONO(1),
        TRACK(CUE("breathe",
                  CURVE("period", KEY(0, 4) ", {'at': 2.7, 'value': 1, 'ease': 'step'}"))));
    double largest_step = 0;
    for (int frame = 101; frame < 500; frame++) {
        largest_step = fmax(largest_step, fabsf(duties[frame][0] - duties[frame - 1][0]));
    }
    assert_near(largest_step, 0.02, 1e-4); /* at a period of 1 s, it rises in 50 frames */
}

TEST(a_level_curve_gives_the_light_of_its_value_in_every_effect)
{
    static float plain[SAMPLED_FRAMES][16];
    for (size_t i = 0; effect_schema_at(i); i++) {
        const char *type = effect_schema_at(i)->name;
        if (!schema_field(effect_schema_at(i), NULL, "period") ||
            effect_schema_at(i)->fields->required) {
            continue;
        }
        memcpy(plain,
               sample_duties("", MONO(4),
                             format_text(TRACK(CUE("%s", ", 'period': 0.7371")), type).text),
               sizeof plain);
        const float(*curved)[16] = sample_duties(
            "", MONO(4), format_text(TRACK(CUE("%s", CURVE("period", KEY(1, 0.7371)))), type).text);
        for (int sample = 0; sample < SAMPLED_FRAMES * 4; sample++) {
            require_that(fabsf(curved[sample / 4][sample % 4] - plain[sample / 4][sample % 4]) <
                             1e-3F,
                         "%s differs in frame %d", type, sample / 4);
        }
    }
}

TEST(skip_and_whole_show_a_part_of_the_effect)
{
#define FADE ", 'from': 0, 'to': 1"
    EXPECT(1, CUE("fade", FADE ", 'skip': 4"), 3, 0.75);
    EXPECT(1, CUE("fade", FADE ", 'skip': 2, 'whole': 10"), 3, 0.4);
    EXPECT(1, CUE("set", ", 'color': 1, 'skip': '2b'" CURVE("opacity", KEY(0, 0) "," KEY(4, 1))), 1,
           0.25);
#define RAMPS                                                                                      \
    "'patterns': [{'name': 'p', 'for': 2, 'cues': [{'type': 'fade', 'at': 0, 'for': 2, 'part': "   \
    "'up'" FADE "},"                                                                               \
    "{'type': 'set', 'at': 1, 'for': 1, 'color': 0.1, 'part': 'dim'}]}],"
#define RAMP_UP CUE("pattern", ", 'name': 'p', 'skip': 0.5, 'play': 'up'")
    EXPECT_WITH(RAMPS, 1, RAMP_UP, 0.99, 0);
    EXPECT_WITH(RAMPS, 1, RAMP_UP, 1, 0.25);
    EXPECT_WITH(RAMPS, 1, RAMP_UP, 4, 0.75);
    EXPECT_WITH(RAMPS, 1, CUE("pattern", ", 'name': 'p', 'skip': 0.5"), 4, 0.1);
}

TEST(a_chip_runs_a_trimmed_blink_but_not_one_with_a_changing_period)
{
#define BLINK(more) SHOW("{'type': 'blink', 'at': 1, 'for': 20, 'color': 1, 'period': 1" more "}")
    struct playable trimmed = compile_text(BLINK(", 'skip': 0.3"), ALL_TACTICS);
    struct playable changing =
        compile_text(BLINK(CURVE("period", KEY(0, 1) "," KEY(20, 0.9))), ALL_TACTICS);
    assert_in_range(count_of_part(frames_of(trimmed.stream), "\n"), 2, 15);
    assert_in_range(count_of_part(frames_of(changing.stream), "\n"), 40, 50);
    playable_free(&trimmed);
    playable_free(&changing);
}

TEST(a_bad_curve_is_explained)
{
    assert_contains(problems_of_text(SHOW(CUE("comet", CURVE("perod", KEY(0, 1))))),
                    "(did you mean \"period\"?)");
    assert_contains(problems_of_text(SHOW(CUE("wave", CURVE("palette", KEY(0, 1))))),
                    "use opacity, period, spread");
    assert_contains(problems_of_text(SHOW(CUE("wave", CURVE("opacity", KEY(0, 2))))),
                    "write a number from 0 to 1");
    assert_contains(problems_of_text(SHOW(CUE("wave", CURVE("period", KEY(0, 0))))),
                    "longer than zero");
    assert_contains(problems_of_text(SHOW(CUE("wave", CURVE("period", KEY(1, 1) "," KEY(0, 1))))),
                    "list them in order of time");
    assert_contains(problems_of_text(SHOW(CUE("wave", CURVE("period", "")))), "at least 1");
}

TEST(every_effects_fields_fit_the_copy_that_curves_change)
{
    for (size_t i = 0; effect_schema_at(i); i++) {
        assert_in_range(effect_schema_at(i)->size, 1, MAX_EFFECT_FIELDS_SIZE);
    }
}

RUN_TESTS(CASE(opacity_holds_outside_its_keys_and_eases_between_them),
          CASE(numbers_whole_numbers_and_lengths_follow_their_curves),
          CASE(a_changing_period_is_integrated), CASE(a_jump_in_the_period_makes_none_in_the_light),
          CASE(a_level_curve_gives_the_light_of_its_value_in_every_effect),
          CASE(skip_and_whole_show_a_part_of_the_effect),
          CASE(a_chip_runs_a_trimmed_blink_but_not_one_with_a_changing_period),
          CASE(a_bad_curve_is_explained),
          CASE(every_effects_fields_fit_the_copy_that_curves_change))
