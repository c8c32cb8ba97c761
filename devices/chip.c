#include "devices/chip.h"
#include "devices/base/array.h"
#include "devices/pca9551/pca9551.h"
#include "devices/pwm16/pwm16.h"
#include "devices/tlc5955/tlc5955.h"

static const struct chip *const chips[] = {
    &chip_pca9952, &chip_pca9955, &chip_pcu9955, &chip_pcu9655, &chip_pca9551, &chip_tlc5955,
};

const struct chip *chip_at(size_t index)
{
    return index < COUNT_OF(chips) ? chips[index] : NULL;
}

double chip_resistor_current_ma(const struct chip_setup *setup)
{
    return setup->current_ma;
}

bool chip_hears(const struct chip_setup *setup, uint8_t address)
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
    size_t first = control & (uint8_t)~map->increment_flag;
    size_t loop_end = map->first_level + setup->chip->channels;
    size_t next = first + count;
    if (setup->roll_over && first < loop_end && next >= loop_end) {
        next = map->first_level + (next - loop_end) % setup->chip->channels;
    }
    return (uint8_t)(map->increment_flag | next);
}
