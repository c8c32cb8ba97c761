#include "devices/chip.h"

#include <string.h>
#include <sys/param.h>

double chip_resistor_current_ma(const struct chip_setup *setup, unsigned channel)
{
    (void)channel;
    return setup->current_ma;
}

size_t chip_state_size(const struct chip_setup *setup)
{
    const struct chip *chip = setup->chip;
    return chip_varies_currents(setup)
               ? MAX(chip->state_size, chip->registers->first_current + chip->channels)
               : chip->state_size;
}

void chip_set_full_currents(const struct chip_setup *setup, struct chip_state *state)
{
    const struct chip *chip = setup->chip;
    for (unsigned channel = 0; chip->encoder->full_current && channel < chip->channels; channel++) {
        state->bytes[chip->registers->first_current + channel] =
            chip->encoder->full_current(setup, channel);
    }
}

static struct chip_state dark_registers(const struct chip_setup *setup)
{
    const struct register_map *map = setup->chip->registers;
    struct chip_state state = map->dark_state;
    for (unsigned channel = 0; channel < setup->chip->channels; channel++) {
        uint8_t *selectors = &state.bytes[map->first_selector + channel / 4];
        unsigned shift = channel % 4 * 2;
        if (!(setup->used_channels >> channel & 1)) {
            *selectors =
                (uint8_t)((*selectors & ~(3U << shift)) | (unsigned)map->select_off << shift);
        }
    }
    chip_set_full_currents(setup, &state);
    return state;
}

struct chip_state chip_dark_state_for(const struct chip_setup *setup, const uint16_t *peaks)
{
    static const uint16_t dark[CHIP_MAX_CHANNELS];
    const struct level_map *map = setup->chip->levels;
    if (!map) {
        return dark_registers(setup);
    }
    struct chip_state state = {0};
    if (map->prepare) {
        map->prepare(setup, peaks, &state);
    }
    map->put(setup, &state, dark);
    return state;
}

void chip_write(const struct chip_setup *setup, unsigned first, const uint8_t *values, size_t count,
                struct bytes *packed)
{
    uint8_t *data = traffic_add(packed, setup->address, 0, 1 + count);
    if (data) {
        data[0] = chip_control(setup->chip, first);
        memcpy(data + 1, values, count);
    }
}

bool chip_responds_to(const struct chip_setup *setup, uint8_t address)
{
    for (size_t slot = 0; address != GENERAL_CALL && slot < CHIP_GROUP_SLOTS; slot++) {
        if (setup->group_addresses[slot] == address) {
            return true;
        }
    }
    return address == setup->address;
}

uint8_t chip_control_after(const struct chip_setup *setup, uint8_t control, size_t count)
{
    const struct register_map *map = setup->chip->registers;
    if (!map || count == 0) {
        return (uint8_t)(control + count);
    }
    size_t first = control & (uint8_t)~map->increment_flag;
    size_t loop_end = map->first_level + setup->chip->channels;
    size_t next = first + count;
    if (setup->roll_over && first < loop_end && next >= loop_end) {
        next = map->first_level + (next - loop_end) % setup->chip->channels;
    }
    return (uint8_t)(map->increment_flag | next);
}
