#include "devices/state_levels.h"

#include <math.h>

static unsigned selector_of(const struct register_map *map, const struct chip_state *state,
                            unsigned channel)
{
    return state->bytes[map->first_selector + channel / 4] >> channel % 4 * 2 & 3;
}

static void set_selector(const struct register_map *map, struct chip_state *state, unsigned channel,
                         unsigned selector)
{
    uint8_t *selectors = &state->bytes[map->first_selector + channel / 4];
    unsigned shift = channel % 4 * 2;
    *selectors = (uint8_t)((*selectors & ~(3U << shift)) | selector << shift);
}

static uint8_t byte_level(float duty)
{
    return (uint8_t)fminf(duty * CHIP_DIMMER_STEPS + 0.5F, UINT8_MAX);
}

struct chip_state state_dark(const struct chip_setup *setup)
{
    static const uint16_t dark[CHIP_MAX_CHANNELS];
    const struct level_map *map = setup->chip->levels;
    struct chip_state state = map ? (struct chip_state){0} : setup->chip->registers->resting;
    for (unsigned channel = 0; !map && channel < setup->chip->channels; channel++) {
        if (!(setup->used_channels >> channel & 1)) {
            set_selector(setup->chip->registers, &state, channel,
                         setup->chip->registers->select_off);
        }
    }
    if (map && map->prepare) {
        map->prepare(setup, &state);
    }
    if (map) {
        map->put(&state, dark);
    }
    return state;
}

void state_show(const struct chip *chip, struct chip_state *state, const float *duties)
{
    const struct register_map *map = chip->registers;
    uint16_t levels[CHIP_MAX_CHANNELS];
    for (unsigned channel = 0; channel < chip->channels; channel++) {
        if (!map) {
            levels[channel] = level_nearest(chip->levels, duties[channel]);
        } else if (map->first_level) {
            state->bytes[map->first_level + channel] = byte_level(duties[channel]);
        } else {
            set_selector(map, state, channel,
                         duties[channel] >= 0.5F ? map->select_on : map->select_off);
        }
    }
    if (!map) {
        chip->levels->put(state, levels);
    }
}

static void dim_registers(const struct chip *chip, struct chip_state *state, float factor)
{
    const struct register_map *map = chip->registers;
    for (unsigned channel = 0; channel < chip->channels; channel++) {
        uint8_t *level = &state->bytes[map->first_level + channel];
        if (factor == 0) {
            set_selector(map, state, channel, map->select_off);
        } else if (map->first_level && selector_of(map, state, channel) == map->select_on) {
            set_selector(map, state, channel, map->select_level);
            *level = byte_level(factor);
        } else if (map->first_level) {
            *level = byte_level(factor * (float)*level / CHIP_DIMMER_STEPS);
        }
    }
}

void state_dim(const struct chip *chip, struct chip_state *state, float factor)
{
    if (chip->registers) {
        dim_registers(chip, state, factor);
        return;
    }
    uint16_t levels[CHIP_MAX_CHANNELS];
    chip->levels->get(state, levels);
    for (unsigned channel = 0; channel < chip->channels; channel++) {
        levels[channel] = (uint16_t)lroundf((float)levels[channel] * factor);
    }
    chip->levels->put(state, levels);
}
