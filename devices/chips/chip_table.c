#include "devices/chips/chip_table.h"

#include "base/array.h"
#include "devices/chips/dmx/dmx.h"
#include "devices/chips/pca9551/pca9551.h"
#include "devices/chips/pca9685/pca9685.h"
#include "devices/chips/pwm16/pwm16.h"
#include "devices/chips/tlc5955/tlc5955.h"

static const struct chip *const chips[] = {
    &chip_pca9952, &chip_pca9955, &chip_pca9955b, &chip_pcu9955, &chip_pcu9655,
    &chip_pca9551, &chip_pca9685, &chip_tlc5955,  &chip_dmx,
};

const struct chip *chip_at(size_t index)
{
    return index < COUNT_OF(chips) ? chips[index] : NULL;
}
