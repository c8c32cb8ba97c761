/* Random limited shows never exceed their limits in the chip models, however they are played. */
#include "base/random.h"
#include "engine/playback/mix_limit.h"
#include "engine/rig/drive.h"
#include "engine/rig/supply_lookup.h"
#include "tests/support/live_bus.h"
#include "tests/support/mixing.h"
#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum { SUPPLIES = 2 };

struct rig_player {
    const struct playable *playable;
    struct live_bus buses[BUS_TYPE_COUNT];
    double peaks_ma[SUPPLIES];
};

static void rig_player_open(struct rig_player *player, const struct playable *playable,
                            struct live_controls controls)
{
    *player = (struct rig_player){.playable = playable};
    for (size_t i = 0; i < BUS_TYPE_COUNT; i++) {
        live_bus_open(&player->buses[i], playable, i, controls);
    }
}

/* The phases of the chips' blinks and breaths are unknown, so all count at their peaks. */
static void play_frame(struct rig_player *player, int64_t frame)
{
    double currents_ma[SUPPLIES] = {0};
    for (size_t i = 0; i < BUS_TYPE_COUNT; i++) {
        live_bus_run_to(&player->buses[i], frame);
        const struct bus *bus = &player->playable->show->rig.buses.items[i];
        for (size_t j = 0; j < bus->devices.count; j++) {
            const struct model *model = player->buses[i].models.models[j];
            for (unsigned channel = 0; channel < model->chip->channels; channel++) {
                struct light light = model_light(model, channel);
                currents_ma[bus->devices.items[j]->supply->index] += light.duty * light.current_ma;
            }
        }
    }
    for (size_t i = 0; i < SUPPLIES; i++) {
        player->peaks_ma[i] = fmax(player->peaks_ma[i], currents_ma[i]);
    }
}

static void play_from(struct rig_player *player, int64_t first_frame)
{
    for (int64_t frame = first_frame; frame <= player->playable->show->frame_count; frame++) {
        play_frame(player, frame);
    }
}

/* Returns the highest peak as a fraction of its limit. */
static double rig_player_close(struct rig_player *player, const char *mode)
{
    const struct show *show = player->playable->show;
    double highest = 0;
    for (size_t i = 0; i < SUPPLIES; i++) {
        double limit_ma = rig_supply(&show->rig, i)->limit_ma;
        require_that(player->peaks_ma[i] <= limit_ma, "%s, %s: supply %zu gives %g mA of %g",
                     show->files.items[0], mode, i, player->peaks_ma[i], limit_ma);
        highest = fmax(highest, player->peaks_ma[i] / limit_ma);
    }
    for (size_t i = 0; i < BUS_TYPE_COUNT; i++) {
        live_bus_close(&player->buses[i]);
    }
    return highest;
}

/* Each limit is above what cannot be dimmed, and well below everything fully lit. */
static struct short_string write_limited_show(uint64_t seed, uint64_t *state)
{
    double limits_ma[SUPPLIES] = {0};
    struct playable unlimited = open_live(random_show_write_with_limits(seed, limits_ma).text);
    const struct rig *rig = &unlimited.show->rig;
    double fraction = 0.02 + 0.4 * random_unit(state);
    limits_ma[0] = limits_ma[1] = 1;
    for (size_t i = 0; i < rig->devices.count; i++) {
        for (size_t j = 0; j < rig->devices.items[i].spans.count; j++) {
            const struct patch_span *span = &rig->devices.items[i].spans.items[j];
            limits_ma[span_supply(span)->index] +=
                span_full_ma(span) * (span_dims(span) ? fraction : 1);
        }
    }
    playable_free(&unlimited);
    return random_show_write_with_limits(seed, limits_ma);
}

static double play_whole(const struct playable *playable, double brightness, const char *mode)
{
    struct rig_player player;
    rig_player_open(&player, playable, (struct live_controls){.brightness = brightness});
    play_from(&player, 0);
    return rig_player_close(&player, mode);
}

static void play_overloaded(const struct playable *playable, uint64_t *state)
{
    struct rig_player player;
    rig_player_open(&player, playable, NO_LIVE_CONTROLS);
    int64_t frame = (int64_t)(random_unit(state) * (double)playable->show->frame_count / 2);
    for (size_t i = 0; i < BUS_TYPE_COUNT; i++) {
        struct live_bus *bus = &player.buses[i];
        struct error error;
        require(bus_pipeline_start_limited(bus->pipeline, frame, bus->frame.states,
                                           &NO_LIVE_CONTROLS, i == BUS_I2C ? 0.02 : 0.002, &error));
        bus->frame.number = frame - 1;
    }
    play_from(&player, frame);
    rig_player_close(&player, "overloaded");
}

static void play_live_levels(const struct playable *playable, uint64_t *state)
{
    size_t count = playable->show->rig.fixture_channel_count;
    uint8_t *levels = array_new(count, 1);
    struct mix_limit limit = {0};
    const struct playhead still = {.rate = playable->show->rate, .duration_us = US_PER_SECOND};
    require(levels);
    struct rig_player player;
    rig_player_open(&player, playable, NO_LIVE_CONTROLS);
    for (int64_t step = 0; step < 4; step++) {
        double exponent = 3 * random_unit(state);
        for (size_t i = 0; i < count; i++) {
            levels[i] = (uint8_t)(255 * pow(random_unit(state), exponent));
        }
        struct layer_set *set = layers_of_levels(playable->timeline, levels);
        require(mix_limit_apply(&limit, set, playable, &still, step * 60 * US_PER_SECOND,
                                &(struct error){""}));
        for (size_t i = 0; i < BUS_TYPE_COUNT; i++) {
            live_bus_restart(&player.buses[i], 0, (struct live_controls){1, set, 0});
        }
        play_frame(&player, 0);
        layer_set_release(set);
    }
    rig_player_close(&player, "live levels");
    mix_limit_reset(&limit);
    free(levels);
}

/* Returns the compiled show's highest peak as a fraction of its limit. */
static double play_in_every_way(const char *path, uint64_t *state)
{
    struct playable compiled = open_verified(path, ALL_TACTICS);
    double highest = play_whole(&compiled, 1, "compiled");
    compiled.has_cues = false;
    play_whole(&compiled, 0.999, "as a dimmed stream");
    playable_free(&compiled);

    struct playable live = open_live(path);
    live.fit = true;
    play_whole(&live, 1, "live");
    play_overloaded(&live, state);
    play_live_levels(&live, state);
    playable_free(&live);
    return highest;
}

TEST(a_limited_show_never_exceeds_its_limits)
{
    uint64_t count = random_show_count() / 2;
    uint64_t near_the_limit = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        uint64_t state = seed;
        near_the_limit += play_in_every_way(write_limited_show(seed, &state).text, &state) > 0.85;
    }
    require_that(near_the_limit >= count / 4, "only %d shows came near their limits",
                 (int)near_the_limit);
}

/* Fixtures "a" and "b" take turns. Either alone is over the limit. */
#define TAKING_TURNS(a_device, b_device, sync)                                                     \
    "{'cuelight': 1, 'rig': {'buses': [{'name': 'i2c', 'type': 'i2c', 'clock': 400000},"           \
    "{'name': 'ufm', 'type': 'ufm', 'clock': 400000}, {'name': 'spi', 'type': 'spi', "             \
    "'clock': 400000}, {'name': 'net', 'type': 'e131'}], 'devices': ["                             \
    "{'name': 'a', " a_device "}, {'name': 'b', " b_device "}], 'fixtures': ["                     \
    "{'name': 'a', 'device': 'a', 'count': 16}, {'name': 'b', 'device': 'b', 'count': 16}],"       \
    "'power': {'supply_volts': 5, 'led_volts': 3, 'limit_ma': 100, 'dim_to_limit': true},"         \
    "'supplies': [{'name': 'unused', 'supply_volts': 5, 'led_volts': 3, 'limit_ma': 1}]},"         \
    "'tracks': [{'target': 'a', 'cues': [{'type': 'blink', 'at': 0, 'for': 8, 'period': 0.4, "     \
    "'color': 1, 'sync': '" sync "'}]}, {'target': 'b', 'cues': [{'type': 'blink', 'at': 0.2, "    \
    "'for': 8, 'period': 0.4, 'color': 1, 'sync': '" sync "'}]}]}"
#define ON_I2C(chip) "'bus': 'i2c', 'chip': '" chip "', 'address': 96"
#define ON_UFM "'bus': 'ufm', 'chip': 'pcu9955', 'address': 96"

TEST(lights_that_take_turns_stay_within_it_on_blinkers_and_on_late_buses)
{
    const char *shows[] = {
        TAKING_TURNS(ON_I2C("pca9955"), ON_UFM, "free"),
        TAKING_TURNS(ON_I2C("pca9955"), ON_UFM, "locked"),
        TAKING_TURNS(ON_I2C("pca9685"), "'bus': 'spi', 'chip': 'tlc5955'", "locked"),
    };
    for (uint64_t i = 0; i < COUNT_OF(shows); i++) {
        uint64_t state = i;
        require(play_in_every_way(scratch_write("show.json", shows[i]).text, &state) > 0.9);
    }
}

RUN_TESTS(CASE(a_limited_show_never_exceeds_its_limits),
          CASE(lights_that_take_turns_stay_within_it_on_blinkers_and_on_late_buses))
