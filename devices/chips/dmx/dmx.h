/* A universe of 512 8-bit levels, sent over E1.31 to a pixel controller or a DMX gateway. */
#ifndef CUELIGHT_DEVICES_CHIPS_DMX_DMX_H
#define CUELIGHT_DEVICES_CHIPS_DMX_DMX_H

#include "devices/chip.h"

extern const struct chip chip_dmx;

#endif
