/* The pipeline from any frame and any register state, with the master and live levels. */
#include <string.h>

#include "base/random.h"
#include "engine/compile/light_check.h"
#include "engine/mix/mixer.h"
#include "engine/pipeline/simulation.h"
#include "engine/pipeline/stream_source.h"
#include "formats/stream/stream_file.h"
#include "tests/support/json_text.h"
#include "tests/support/live_bus.h"
#include "tests/support/mixing.h"
#include "tests/support/random_show.h"
#include "tests/support/sample_shows.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static struct playable open_text(const char *text)
{
    return open_live(scratch_write("show.json", text).text);
}

static struct playable open_sample(enum sample_kind kind, int seconds)
{
    return open_live(
        sample_write((struct sample){.kind = kind, .buses = 1, .seconds = seconds}).text);
}

static struct live_controls dimmed(double brightness)
{
    return (struct live_controls){.brightness = brightness};
}

static double duty_of(const struct live_bus *bus, size_t chip, unsigned channel)
{
    return model_light(bus->models.models[chip], channel).duty;
}

static struct channel_source *expected_source(const struct playable *playable,
                                              const struct bus *bus, double brightness)
{
    struct error error;
    struct channel_source *source =
        playable->has_cues ? mixer_of_show(playable->timeline, playable->gains, brightness)
                           : stream_source_new(playable->stream, bus->index, &error);
    require(source);
    if (!playable->has_cues) {
        stream_source_set_brightness(source, brightness);
    }
    return source;
}

static void run_checked(struct live_bus *bus, const struct playable *playable, double brightness,
                        int64_t last_frame)
{
    const struct bus *checked = bus_pipeline_settings(bus->pipeline)->bus;
    struct channel_source *source = expected_source(playable, checked, brightness);
    struct light_check *check = light_check_new(checked, source);
    require(check);
    while (bus->frame.number < last_frame) {
        struct error error;
        live_bus_run_to(bus, bus->frame.number + 1);
        require_that(light_check_frame(check, &bus->models, bus->frame.number, &error),
                     "%s, frame %d at brightness %g: %s", playable->show->files.items[0],
                     (int)bus->frame.number, brightness, error.message);
    }
    light_check_free(check);
    channel_source_free(source);
}

static void jump_about(const struct playable *playable, size_t index, uint64_t *seed)
{
    int64_t blackout = playable->show->frame_count;
    struct live_bus bus;
    live_bus_open(&bus, playable, index, NO_LIVE_CONTROLS);
    run_checked(&bus, playable, 1, MIN(blackout, 20));
    for (int jump = 0; jump < 6; jump++) {
        int64_t frame = (int64_t)(random_next(seed) % (uint64_t)blackout);
        int64_t last_frame = jump == 5 ? blackout : frame + (int64_t)(random_next(seed) % 400);
        double brightness = jump % 3 == 0 ? 1 : random_unit(seed);
        live_bus_restart(&bus, frame, dimmed(brightness));
        run_checked(&bus, playable, brightness, MIN(blackout, last_frame));
    }
    live_bus_close(&bus);
}

/* A compiled show changes between its stream and its cues as the brightness does. */
TEST(random_shows_are_right_from_any_frame_state_and_brightness)
{
    for (uint64_t number = 1; number <= random_show_count(); number++) {
        struct short_string path = random_show_write(number);
        struct playable playable =
            number % 4 ? open_live(path.text) : open_verified(path.text, ALL_TACTICS);
        uint64_t seed = number;
        for (size_t i = 0; i < playable.stream->buses.count; i++) {
            jump_about(&playable, i, &seed);
        }
        playable_free(&playable);
    }
}

TEST(a_show_takes_within_one_percent_of_its_compiled_bytes_when_live)
{
    for (enum sample_kind kind = 0; kind < SAMPLE_KIND_COUNT; kind++) {
        struct playable live = open_sample(kind, 30);
        struct playable compiled = open_verified(live.show->files.items[0], ALL_TACTICS);
        double bytes = (double)report_total(&compiled.report).bytes;
        assert_near(live_show_bytes(&live, 1), bytes, 0.01 * bytes);
        playable_free(&live);
        playable_free(&compiled);
    }
}

TEST(the_master_keeps_the_tactics)
{
    for (enum sample_kind kind = 0; kind < SAMPLE_KIND_COUNT; kind++) {
        struct playable playable = open_sample(kind, 10);
        uint64_t full = live_show_bytes(&playable, 1);
        uint64_t less = live_show_bytes(&playable, 0.9);
        require_that(less <= full * 3 / 2 + 100, "%s: %d bytes against %d", sample_name(kind),
                     (int)less, (int)full);
        playable_free(&playable);
    }
}

#define WHITE(target)                                                                              \
    "{'target': '" target "', 'cues': [{'type': 'set', 'at': 0, 'for': 1, 'color': 1}]}"
#define TWO_GAMMAS                                                                                 \
    "{'cuelight': 1, " RIG_OF(                                                                     \
        "'type': 'e131'", "'chip': 'dmx'",                                                         \
        "{'name': 'a', 'device': 'chip', 'gamma': 1}, {'name': 'b', 'device': 'chip', 'channel': " \
        "1, 'gamma': 2}") ", 'tracks': [" WHITE("a") ", " WHITE("b") "]}"

static void expect_half_brightness(const struct playable *playable)
{
    struct live_bus bus;
    live_bus_open(&bus, playable, 0, dimmed(0.5));
    live_bus_run_to(&bus, 0);
    assert_near(duty_of(&bus, 0, 0) * 255, 128, 1e-6);
    assert_near(duty_of(&bus, 0, 1) * 255, 64, 1e-6);
    live_bus_restart(&bus, 1, NO_LIVE_CONTROLS);
    live_bus_run_to(&bus, 1);
    require(duty_of(&bus, 0, 0) == 1 && duty_of(&bus, 0, 1) == 1);
    live_bus_close(&bus);
}

static struct playable open_as_stream_file(const char *text)
{
    struct playable show = compile_text(text, ALL_TACTICS);
    struct short_string path = scratch_path("show.cuestream");
    struct error error;
    require_that(stream_file_save(show.stream, path.text, &error), "%s", error.message);
    playable_free(&show);
    return open_live(path.text);
}

TEST(the_master_follows_each_fixtures_own_gamma_in_a_show_and_in_a_stream)
{
    struct playable playables[] = {open_text(TWO_GAMMAS), open_as_stream_file(TWO_GAMMAS)};
    for (size_t i = 0; i < COUNT_OF(playables); i++) {
        expect_half_brightness(&playables[i]);
        playable_free(&playables[i]);
    }
}

TEST(a_chip_that_cannot_dim_stays_lit_until_the_master_is_0)
{
    struct playable playable = open_text("{'cuelight': 1, " PCA9551_RIG(
        "{'name': 'a', 'device': 'chip'}") ", 'tracks': [" WHITE("a") "]}");
    struct live_bus bus;
    live_bus_open(&bus, &playable, 0, dimmed(0.01));
    live_bus_run_to(&bus, 0);
    require(duty_of(&bus, 0, 0) == 1);
    live_bus_restart(&bus, 1, dimmed(0));
    live_bus_run_to(&bus, 1);
    require(duty_of(&bus, 0, 0) == 0);
    live_bus_close(&bus);
    playable_free(&playable);
}

#define ON_ONE_CHIP(chip, cue)                                                                     \
    "{'cuelight': 1, " RIG_OF(                                                                     \
        "'type': 'i2c', 'clock': 1000000",                                                         \
        "'chip': '" chip "', 'address': '0x60', 'current_ma': 40",                                 \
        "{'name': 'a', 'device': 'chip', 'count': 4, 'gamma': 1}") ", 'tracks': [{'target': 'a', " \
                                                                   "'cues': [{'at': 0, 'for': "    \
                                                                   "120, " cue "}]}]}"
#define FREE_BLINK ON_ONE_CHIP("pca9955", "'type': 'blink', 'color': 0.8, 'period': 2")

TEST(a_blink_or_a_breath_stays_on_its_chip_from_window_to_window)
{
    const char *shows[] = {FREE_BLINK,
                           ON_ONE_CHIP("pca9955b", "'type': 'breathe', 'period': 4, 'rest': 2")};
    for (size_t i = 0; i < 2 * COUNT_OF(shows); i++) {
        struct playable playable = (i % 2 ? open_as_stream_file : open_text)(shows[i / 2]);
        struct live_bus bus;
        live_bus_open(&bus, &playable, 0, NO_LIVE_CONTROLS);
        live_bus_restart(&bus, 1110, dimmed(0.5));
        live_bus_run_to(&bus, 1110);
        struct light light = model_light(bus.models.models[0], 0);
        require(i / 2 == 0 ? light.blink_period_s > 0 : light.breath.ramp_s > 0);
        assert_int_equal(live_bus_run_to(&bus, 5999), 0);
        live_bus_close(&bus);
        playable_free(&playable);
    }
}

/* The light is compared with the stream's own, since a chip's blink has no fixed phase. */
TEST(random_streams_are_right_when_dimmed_from_any_frame)
{
    for (uint64_t number = 1; number <= random_show_count() / 2; number++) {
        struct playable playable = open_verified(random_show_write(number).text, ALL_TACTICS);
        playable.has_cues = false;
        uint64_t seed = number;
        for (size_t i = 0; i < playable.stream->buses.count; i++) {
            jump_about(&playable, i, &seed);
        }
        playable_free(&playable);
    }
}

/* 170 pixels at 100 fps are 17,000 samples a second for each cue, and the limit is 8 million. */
TEST(only_a_show_with_too_many_cues_at_once_is_compiled_before_it_runs)
{
    for (int overlap = 0; overlap < 2; overlap++) {
        struct json_text text = {0};
        json_add(&text, "{'cuelight': 1, 'fps': 100, " RIG_OF(
                            "'type': 'e131'", "'chip': 'dmx'",
                            "{'name': 'a', 'device': 'chip', 'count': 170, "
                            "'gamma': 1}") ", 'tracks': [{'target': 'a', "
                                           "'cues': [");
        for (int i = 0; i < 480; i++) {
            json_item(&text, "{'type': 'set', 'at': '%dms', 'for': '10ms', 'color': 1}",
                      overlap ? 0 : 10 * i);
        }
        json_add(&text, "]}]}");
        struct playable playable;
        struct problems problems = {0};
        require(playable_open(&playable, json_save(&text, "heavy.json").text,
                              &(struct compile_options){.extent = COMPILE_IF_HEAVY}, &problems));
        assert_int_equal(bus_is_compiled(playable.stream->buses.items), overlap);
        struct live_bus bus;
        live_bus_open(&bus, &playable, 0, dimmed(0.5));
        live_bus_run_to(&bus, 0);
        assert_near(duty_of(&bus, 0, 169) * 255, 128, 1e-6);
        live_bus_close(&bus);
        playable_free(&playable);
        problems_free(&problems);
    }
}

TEST(live_levels_for_mirrored_chips_take_one_broadcast)
{
    struct playable playable = open_sample(SAMPLE_WASH, 1);
    const struct rig *rig = &playable.show->rig;
    size_t per_chip = rig->fixture_channel_count / rig->devices.count;
    uint8_t levels[256];
    require(rig->fixture_channel_count <= sizeof levels);
    for (size_t i = 0; i < rig->fixture_channel_count; i++) {
        levels[i] = (uint8_t)(100 + 9 * (i % per_chip));
    }
    struct live_bus bus;
    struct layer_set *dark = layers_of_levels(playable.timeline, (uint8_t[256]){0});
    struct layer_set *lit = layers_of_levels(playable.timeline, levels);
    live_bus_open(&bus, &playable, 0, (struct live_controls){1, dark, 0});
    live_bus_restart(&bus, 0, (struct live_controls){1, lit, 0});
    layer_set_release(dark);
    layer_set_release(lit);
    /* An address, a control byte and the levels; and as much again for the four selectors. */
    require(live_bus_run_to(&bus, 0) <= 2 + per_chip + 6);
    assert_near(duty_of(&bus, 15, 0), pow(100 / 255.0, 2.2), 1.0 / 256);
    live_bus_close(&bus);
    playable_free(&playable);
}

TEST(the_simulation_is_right_after_any_seek)
{
    for (uint64_t number = 1; number <= 20; number++) {
        struct playable playable = open_live(random_show_write(number).text);
        const struct show *show = playable.show;
        struct channel_source *source = mixer_of_show(playable.timeline, playable.gains, 1);
        struct simulation simulation;
        struct error error;
        require(source && simulation_init(&simulation, &playable, &error));
        uint64_t seed = number;
        for (int64_t step = 0, frame = 0; step < 40; step++) {
            frame = (int64_t)((step % 10 ? (uint64_t)frame + random_next(&seed) % 20
                                         : random_next(&seed)) %
                              (uint64_t)(show->frame_count + 1));
            require(simulation_seek(&simulation, frame_time_us(show->rate, frame), &error));
            for (size_t i = 0; i < simulation.buses.count; i++) {
                struct light_check *check = light_check_new(&show->rig.buses.items[i], source);
                require_that(check && light_check_frame(check, &simulation.buses.items[i].models,
                                                        frame, &error),
                             "seed %d: %s", (int)number, error.message);
                light_check_free(check);
            }
        }
        simulation_free(&simulation);
        channel_source_free(source);
        playable_free(&playable);
    }
}

RUN_TESTS(CASE(random_shows_are_right_from_any_frame_state_and_brightness),
          CASE(a_show_takes_within_one_percent_of_its_compiled_bytes_when_live),
          CASE(the_master_keeps_the_tactics),
          CASE(the_master_follows_each_fixtures_own_gamma_in_a_show_and_in_a_stream),
          CASE(a_chip_that_cannot_dim_stays_lit_until_the_master_is_0),
          CASE(a_blink_or_a_breath_stays_on_its_chip_from_window_to_window),
          CASE(random_streams_are_right_when_dimmed_from_any_frame),
          CASE(only_a_show_with_too_many_cues_at_once_is_compiled_before_it_runs),
          CASE(live_levels_for_mirrored_chips_take_one_broadcast),
          CASE(the_simulation_is_right_after_any_seek))
