/* The table of supported chips. */
#ifndef CUELIGHT_DEVICES_CHIPS_CHIP_TABLE_H
#define CUELIGHT_DEVICES_CHIPS_CHIP_TABLE_H

#include "devices/chip.h"

/* Returns NULL past the end of the table. */
const struct chip *chip_at(size_t index);

#endif
