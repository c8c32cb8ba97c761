/* A universe of 512 8-bit levels, behind a pixel controller or a DMX gateway on E1.31. */
#ifndef CUELIGHT_DEVICES_CHIPS_DMX_DMX_H
#define CUELIGHT_DEVICES_CHIPS_DMX_DMX_H

#include "devices/chip.h"

extern const struct chip chip_dmx;

#endif
