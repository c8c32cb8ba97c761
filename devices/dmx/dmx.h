/* A universe of 512 8-bit levels, behind a pixel controller or a DMX gateway on E1.31. */
#ifndef CUELIGHT_DEVICES_DMX_DMX_H
#define CUELIGHT_DEVICES_DMX_DMX_H

#include "devices/chip.h"

enum { DMX_SLOTS = 512 };

extern const struct chip chip_dmx;

#endif
