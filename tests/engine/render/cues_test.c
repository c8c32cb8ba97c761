/* Expected values are worked out from the show format's rules. Gamma is 1 unless a test sets it. */
#include "engine/render/gamma.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/sampling.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define MONO(count) "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': " #count "}"
#define PIXEL(colors, more) "{'name': 'a', 'device': 'chip', 'colors': '" colors "'" more "}"
#define RGB PIXEL("rgb", ", 'gamma': 1")
#define LAYER(blend, cues) "{'target': 'a', 'blend': '" blend "', 'cues': [" cues "]}"
#define CUE(type, fields) "{'type': '" type "', 'at': 1, 'for': 2, " fields "}"
#define OVER(type, fields) LAYER("over", CUE(type, fields))

static void check(const char *fixtures, const char *tracks, double seconds, const double *expected,
                  size_t count)
{
    expect_duties("'tempo': {'bpm': 120},", fixtures, tracks, seconds, expected, count);
}

#define EXPECT(fixtures, tracks, seconds, ...)                                                     \
    check(fixtures, tracks, seconds, (const double[]){__VA_ARGS__},                                \
          COUNT_OF(((const double[]){__VA_ARGS__})))

TEST(a_cue_covers_its_start_but_not_its_end)
{
    const char *set = OVER("set", "'color': '#ff3300'");
    EXPECT(RGB, set, 0.99, 0, 0, 0);
    EXPECT(RGB, set, 1, 1, 0.2, 0);
    EXPECT(RGB, set, 2.99, 1, 0.2, 0);
    EXPECT(RGB, set, 3, 0, 0, 0);
}

TEST(letters_order_the_channels_mono_takes_the_largest_and_gamma_applies)
{
    EXPECT(PIXEL("gbr", ", 'gamma': 1, 'channel': 1"), OVER("set", "'color': '#ff3300'"), 1, 0, 0.2,
           0, 1, 0);
    EXPECT(MONO(2), OVER("set", "'color': '#336600'"), 1, 0.4, 0.4, 0);
    EXPECT(PIXEL("mono", ""), OVER("set", "'color': 0.5"), 1, pow(0.5, 2.2));
    EXPECT(PIXEL("mono", ", 'gamma': 0.5"), OVER("set", "'color': 0.0001"), 1, 0.01);
}

TEST(the_five_eases)
{
#define FADE(ease) OVER("fade", "'from': 0, 'to': 1, 'ease': '" ease "'")
    EXPECT(MONO(1), FADE("linear"), 1.5, 0.25);
    EXPECT(MONO(1), FADE("in"), 1.5, 0.0625);
    EXPECT(MONO(1), FADE("out"), 1.5, 0.4375);
    EXPECT(MONO(1), FADE("in-out"), 1.5, 0.15625);
    EXPECT(MONO(1), FADE("step"), 2.99, 0);
}

TEST(keys_use_the_later_ease_and_hold_at_both_ends)
{
    const char *keys = OVER(
        "keys",
        "'keys': [{'at': 0.5, 'color': 0.2, 'ease': 'out'}, {'at': '2b', 'color': 1, 'ease': 'in'},"
        "{'at': 1, 'color': 0.5}, {'at': 1.5, 'color': 0.7}]");
    EXPECT(MONO(1), keys, 1.2, 0.2);
    EXPECT(MONO(1), keys, 1.75, 0.4);
    EXPECT(MONO(1), keys, 2, 0.5);
    EXPECT(MONO(1), keys, 2.9, 0.7);
}

TEST(the_four_blends)
{
#define BLENDED(blend)                                                                             \
    OVER("set", "'color': '#cc6600'") "," LAYER(blend, CUE("set", "'color': 0.5"))
    EXPECT(RGB, BLENDED("over"), 1, 0.5, 0.5, 0.5);
    EXPECT(RGB, BLENDED("add"), 1, 1, 0.9, 0.5);
    EXPECT(RGB, BLENDED("max"), 1, 0.8, 0.5, 0.5);
    EXPECT(RGB, BLENDED("multiply"), 1, 0.4, 0.2, 0);
}

TEST(a_later_cue_lies_on_top_even_if_it_starts_earlier)
{
    EXPECT(MONO(1),
           LAYER("over",
                 CUE("set", "'color': 1") ", {'type': 'set', 'at': 5, 'for': 1, 'color': 0.1},"
                                          "{'type': 'set', 'at': 0, 'for': 2, 'color': 0.3}"),
           1.5, 0.3);
}

TEST(a_blink_without_a_colour_blinks_what_lies_beneath_whatever_the_blend)
{
    const char *bare =
        OVER("set", "'color': 0.4") "," LAYER("add", CUE("blink", "'period': 1, 'duty': 0.25"));
    const char *coloured =
        OVER("set", "'color': 0.4") "," LAYER("add", CUE("blink", "'period': 1, 'color': 0.5"));
    EXPECT(MONO(1), bare, 2.24, 0.4);
    EXPECT(MONO(1), bare, 2.25, 0);
    EXPECT(MONO(1), coloured, 1.49, 0.9);
    EXPECT(MONO(1), coloured, 1.5, 0.4);
}

TEST(a_chase_moves_up_and_leaves_the_rest_alone)
{
    const char *chase = OVER("set", "'color': 0.1") "," OVER(
        "chase", "'color': 1, 'step': 0.5, 'spacing': 4, 'width': 2");
    EXPECT(MONO(5), chase, 1, 1, 1, 0.1, 0.1, 1);
    EXPECT(MONO(5), chase, 1.5, 0.1, 1, 1, 0.1, 0.1);
    EXPECT(MONO(5), chase, 2.5, 1, 0.1, 0.1, 1, 1);
}

TEST(white_and_amber_are_extracted_from_the_colour)
{
    const char *pink = OVER("set", "'color': '#ff6633'");
    EXPECT(PIXEL("rgbw", ", 'gamma': 1"), pink, 1, 0.8, 0.2, 0, 0.2);
    EXPECT(PIXEL("rgbw", ", 'gamma': 1, 'mix': 'add'"), pink, 1, 1, 0.4, 0.2, 0.2);
    EXPECT(PIXEL("rgbw", ", 'gamma': 1, 'mix': 'off'"), pink, 1, 1, 0.4, 0.2, 0);
    EXPECT(PIXEL("rgba", ""), OVER("set", "'color': '#ffbf00'"), 1, 0, 0, 0, 1);
    EXPECT(PIXEL("rgba", ""), OVER("set", "'color': 'red'"), 1, 1, 0, 0, 0);
}

TEST(a_recording_gives_the_channels_in_order_until_it_ends)
{
    const uint8_t frames[] = {9, 255, 51, 102, 153, 9, 0, 0, 255, 51};
    fseq_make_file(
        "r.fseq",
        &(struct fseq_recipe){
            .version = 1, .step_ms = 250, .frame_size = 5, .frame_count = 2, .frames = frames});
#define PLAYED                                                                                     \
    OVER("set", "'color': 0.5") "," OVER("frames", "'file': 'r.fseq', 'first_channel': 2")
    EXPECT(PIXEL("grb", ", 'gamma': 1"), PLAYED, 1.24, 1, 0.2, 0.4);
    EXPECT(MONO(5), PLAYED, 1.25, 0, 0, 1, 0.2, 0.5);
    EXPECT(MONO(2), PLAYED, 1.5, 0.5, 0.5);
    EXPECT(PIXEL("rgbw", ", 'gamma': 1"), PLAYED, 1, 1, 0.2, 0.4, 0.6);
    EXPECT(PIXEL("rgbw", ", 'gamma': 1"), PLAYED "," LAYER("multiply", CUE("set", "'color': 0.5")),
           1, 0.5, 0.1, 0.2, 0.3);
}

TEST(the_gamma_table_keeps_within_a_quarter_of_a_16_bit_step)
{
    const double gammas[] = {0.1, 1, 1.2, 2.2, 5};
    static struct gamma_table table;
    for (size_t i = 0; i < COUNT_OF(gammas); i++) {
        gamma_table_init(&table, gammas[i]);
        for (int step = 0; step <= 100003; step++) {
            float level = (float)step / 100003;
            assert_near(gamma_apply(&table, level), pow(level, gammas[i]),
                        step % 100003 ? 0.25 / 65536 : 0);
        }
    }
}

RUN_TESTS(CASE(a_cue_covers_its_start_but_not_its_end),
          CASE(letters_order_the_channels_mono_takes_the_largest_and_gamma_applies),
          CASE(the_five_eases), CASE(keys_use_the_later_ease_and_hold_at_both_ends),
          CASE(the_four_blends), CASE(a_later_cue_lies_on_top_even_if_it_starts_earlier),
          CASE(a_blink_without_a_colour_blinks_what_lies_beneath_whatever_the_blend),
          CASE(a_chase_moves_up_and_leaves_the_rest_alone),
          CASE(white_and_amber_are_extracted_from_the_colour),
          CASE(a_recording_gives_the_channels_in_order_until_it_ends),
          CASE(the_gamma_table_keeps_within_a_quarter_of_a_16_bit_step))
