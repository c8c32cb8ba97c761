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
