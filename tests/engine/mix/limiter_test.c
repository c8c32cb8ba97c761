#include "engine/mix/limiter.h"

#include "devices/lightness.h"
#include "engine/playback/mix_limit.h"
#include "engine/stream/replay.h"
#include "tests/support/mixing.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Each of 16 outputs draws 10 mA: an orange pixel, twelve lamps and a relay. */
#define RIG(power)                                                                                 \
    "{'gamma': 1, 'buses': [{'name': 'main', 'type': 'i2c', 'clock': 1000000}],"                   \
    "'devices': [{'name': 'chip', 'bus': 'main', 'chip': 'pca9685', 'address': 64}],"              \
    "'fixtures': [{'name': 'pixel', 'device': 'chip', 'colors': 'rgb'},"                           \
    "{'name': 'lamps', 'device': 'chip', 'channel': 3, 'count': 12},"                              \
    "{'name': 'relay', 'device': 'chip', 'channel': 15, 'on_off': true}],"                         \
    "'power': {'supply_volts': 5, 'led_volts': 3" power "}}"
#define LIMITED_RIG RIG(", 'limit_ma': 64, 'dim_to_limit': true")
#define SET(at, length, color)                                                                     \
    "{'type': 'set', 'at': " at ", 'for': " length ", 'color': " color "}"
#define SHOW_WITH(lamp_cues)                                                                       \
    "{'cuelight': 1, 'rig': " LIMITED_RIG ", 'tracks': ["                                          \
    "{'target': 'pixel', 'cues': [" SET(                                                           \
        "0", "30", "'#ff8000'") "]},"                                                              \
                                "{'target': 'relay', 'cues': [" SET(                               \
                                    "0", "30", "1") "]},"                                          \
                                                    "{'target': 'lamps', 'cues': [" lamp_cues      \
                                                    "]}]}"

/* With the relay on, 54 mA remain for the lamps' 120 and the pixel's 15. */
#define PEAK_GAIN 0.4

enum { FPS = 50, FRAMES = 30 * FPS };

/* Fills `gains` with the pixel's red light in each frame, and checks its hue and the relay. */
static void play(const char *text, double *gains)
{
    struct playable show = compile_text(text, ALL_TACTICS);
    struct replay replay;
    struct error error;
    require(replay_init(&replay, show.stream->buses.items, &error));
    for (int frame = 0; frame < FRAMES; frame++) {
        require(replay_seek(&replay, frame, &error));
        const struct model *model = replay.models.models[0];
        gains[frame] = model_light(model, 0).duty;
        assert_near(model_light(model, 1).duty / gains[frame], 128.0 / 255, 0.002);
        require(model_light(model, 15).duty == 1);
    }
    replay_free(&replay);
    playable_free(&show);
}

TEST(the_light_falls_smoothly_ahead_of_a_peak_and_is_untouched_far_from_it)
{
    double gains[FRAMES];
    play(SHOW_WITH(SET("10", "1", "1")), gains);
    assert_near(gains[10 * FPS], PEAK_GAIN, 0.005);
    require(gains[8 * FPS] == 1 && gains[15 * FPS] == 1);
    for (int frame = 1; frame < FRAMES; frame++) {
        double step = lightness_of(gains[frame]) - lightness_of(gains[frame - 1]);
        require(step > -1.1 * LIMITER_FALL_RATE / FPS && step < 1.2 * LIMITER_RISE_RATE / FPS);
    }
}

TEST(the_gain_stays_level_between_repeated_peaks)
{
    double gains[FRAMES];
    play(SHOW_WITH("{'type': 'blink', 'at': 5, 'for': 20, 'period': 3, 'duty': 0.05, 'color': 1}"),
         gains);
    for (int frame = 5 * FPS; frame <= 23 * FPS; frame++) {
        assert_near(gains[frame], gains[5 * FPS], 0.0005);
    }
}

TEST(live_levels_are_limited_at_once_and_recover_slowly)
{
    struct playable show =
        open_live(scratch_write("show.json", SHOW_WITH(SET("0", "1", "0"))).text);
    struct mix_limit limit = {0};
    const struct playhead still = {.rate = show.show->rate, .duration_us = US_PER_SECOND};
    const float *gain = &limit.limiter.gains.of[0];
    struct error error;
    uint8_t levels[16];
    memset(levels, UINT8_MAX, sizeof levels);
    struct layer_set *set = layers_of_levels(show.timeline, levels);
    require(mix_limit_apply(&limit, set, &show, &still, 0, &error));
    assert_near(set->gains.of[0], 54.0 / 150, 0.002);
    assert_near(set->safe_gains.of[0], 54.0 / 150, 0.002);
    double lightness = lightness_of(*gain);
    layer_set_release(set);
    memset(levels + 1, 0, sizeof levels - 1);
    set = layers_of_levels(show.timeline, levels);
    require(mix_limit_apply(&limit, set, &show, &still, 10 * US_PER_SECOND, &error));
    require(!mix_limit_is_due(&limit, set, 14 * US_PER_SECOND));
    require(mix_limit_is_due(&limit, set, 15 * US_PER_SECOND));
    assert_near(lightness_of(*gain), lightness + LIMITER_RISE_RATE, 0.01);
    require(mix_limit_is_due(&limit, set, 20 * US_PER_SECOND) && *gain == 1);
    layer_set_release(set);
    mix_limit_reset(&limit);
    playable_free(&show);
}

TEST(a_limit_that_cannot_be_held_is_an_error)
{
    assert_contains(problems_of_text(RIG(", 'dim_to_limit': true")), "add \"limit_ma\"");
    assert_contains(problems_of_text(RIG(", 'limit_ma': 9, 'dim_to_limit': true")),
                    "cannot be dimmed draw up to 10 mA, above the limit of 9 mA");
    assert_string_equal(problems_of_text(LIMITED_RIG), "");
}

TEST(check_says_how_much_is_dimmed)
{
    scratch_write("show.json", SHOW_WITH(SET("10", "1", "1")));
    struct process check = CUELIGHT("check", "show.json");
    assert_string_equal(check.err, "");
    assert_contains(check.out, "to as little as 39 % of their light");
    process_free(&check);
}

RUN_TESTS(CASE(the_light_falls_smoothly_ahead_of_a_peak_and_is_untouched_far_from_it),
          CASE(the_gain_stays_level_between_repeated_peaks),
          CASE(live_levels_are_limited_at_once_and_recover_slowly),
          CASE(a_limit_that_cannot_be_held_is_an_error), CASE(check_says_how_much_is_dimmed))
