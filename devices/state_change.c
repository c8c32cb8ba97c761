#include "devices/state_change.h"

#include <string.h>

#include "base/bits.h"

/* A new message costs an address and a control byte, so a gap this short is written over. */
enum { LONGEST_BRIDGE = 2 };

static void write_registers(const struct chip_setup *setup, const struct chip_state *state,
                            uint32_t due, uint32_t bridges, struct bytes *packed)
{
    while (due) {
        unsigned first = bits_first(due);
        unsigned last = first;
        for (unsigned next = first + 1;
             next <= last + 1 + LONGEST_BRIDGE && (due | bridges) & BIT(next); next++) {
            last = due & BIT(next) ? next : last;
        }
        unsigned count = last - first + 1;
        chip_write(setup, first, &state->bytes[first], count, packed);
        due &= ~bits_range(first, count);
    }
}

/* Levels go before selectors, as in the set-up. A blinker's rate is never written needlessly. */
static void change_registers(const struct chip_setup *setup, const struct chip_state *from,
                             const struct chip_state *to, struct bytes *packed)
{
    const struct chip *chip = setup->chip;
    const struct register_map *map = chip->registers;
    uint32_t due = 0;
    for (unsigned i = 0; i <= bits_last(map->writable); i++) {
        due |= (uint32_t)(from->bytes[i] != to->bytes[i]) << i;
    }
    uint32_t levels = map->first_level ? bits_range(map->first_level, chip->channels) : 0;
    uint32_t selectors = bits_range(map->first_selector, chip->channels / 4);
    due &= map->writable;
    write_registers(setup, to, due & ~selectors, levels, packed);
    write_registers(setup, to, due & selectors, selectors, packed);
}

static void change_chip(const struct chip_setup *setup, const struct chip_state *from,
                        const struct chip_state *to, struct bytes *packed)
{
    const struct chip *chip = setup->chip;
    if (chip->registers && chip->registers->breathers) {
        chip->registers->breathers->encode_starts(setup, from, to, packed);
        change_registers(setup, from, to, packed);
        chip->registers->breathers->encode_stops(setup, from, to, packed);
    } else if (chip->registers) {
        change_registers(setup, from, to, packed);
    } else if (chip->levels->encode_change) {
        chip->levels->encode_change(setup->address, from, to, 0, packed);
    } else if (memcmp(from, to, sizeof *from) != 0) {
        chip->encoder->encode_step(SETUP_STATE, setup, to, 1, packed);
    }
}

void state_change(const struct bus_setup *bus, const struct chip_state *from,
                  const struct chip_state *to, struct bytes *packed)
{
    if (bus->rules.type == BUS_SPI) {
        if (memcmp(from, to, bus->chip_count * sizeof *from) != 0) {
            bus_setup_step(bus, SETUP_STATE, to, 0, bus->chip_count, packed);
        }
        return;
    }
    size_t start = packed->size;
    for (size_t i = 0; i < bus->chip_count; i++) {
        change_chip(&bus->chips[i], &from[i], &to[i], packed);
    }
    traffic_join(packed, start, &bus->rules);
}
