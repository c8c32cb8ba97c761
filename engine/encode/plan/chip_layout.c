#include "engine/encode/plan/chip_layout.h"

#include <string.h>

#include "engine/encode/plan/tactic.h"

struct chip_layout chip_layout_of(const struct device *device, unsigned tactics)
{
    const struct register_map *map = device->chip->registers;
    unsigned shift = map->first_level ? VEC16_SIZE - map->first_level : 0;
    return (struct chip_layout){
        .map = map,
        .shift = shift,
        .writable = map->writable << shift,
        .immediate = map->immediate << shift,
        .channels = device->chip->channels,
        .used = (uint32_t)device->used_channels,
        .dims = map->first_level != 0,
        .rolls_over = map->can_roll_over && tactic_in(tactics, TACTIC_ROLL_OVER),
        .writes_all = map->all_levels && tactic_in(tactics, TACTIC_WRITE_ALL),
    };
}

struct chip_layout chip_layout_in(const struct bus_setup *setup, const struct device *device,
                                  unsigned tactics)
{
    struct chip_layout layout = chip_layout_of(device, tactics);
    layout.rolls_over &= setup->chips[device->index_on_bus].roll_over;
    return layout;
}

union bank layout_from_state(const struct chip_layout *layout, const struct chip_state *state)
{
    union bank bank = {0};
    memcpy(&bank.at[layout->shift], state->bytes, sizeof bank - layout->shift);
    return bank;
}

void layout_to_state(const struct chip_layout *layout, const union bank *bank,
                     struct chip_state *state)
{
    memcpy(state->bytes, &bank->at[layout->shift], sizeof *bank - layout->shift);
}

double layout_duty(const struct chip_layout *layout, const union bank *bank, unsigned channel)
{
    const struct register_map *map = layout->map;
    const uint8_t *registers = &bank->at[layout->shift];
    unsigned selector = layout_selectors(layout, bank) >> 2 * channel & 3;
    if (selector == map->select_off) {
        return 0;
    }
    if (selector == map->select_on || !layout->dims) {
        return 1;
    }
    unsigned level = bank->half[LEVELS][channel];
    double duty = map->top_is_full && level == UINT8_MAX ? 1 : level / (double)CHIP_DIMMER_STEPS;
    const struct group_dimmer *group = map->group_dimmer;
    if (group && selector == group->selector &&
        registers[group->mode_register] == group->mode_dim) {
        duty *= registers[group->level_register] / (double)CHIP_DIMMER_STEPS;
    }
    return duty;
}

uint32_t layout_visible_levels(const struct chip_layout *layout, const union bank *bank)
{
    const struct group_dimmer *group = layout->map->group_dimmer;
    uint32_t word = layout_selectors(layout, bank);
    uint32_t visible = selectors_matching(word, layout->map->select_level);
    if (group && bank->at[group->level_register + layout->shift] > 0) {
        visible |= selectors_matching(word, group->selector);
    }
    return visible;
}
