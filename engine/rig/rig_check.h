/* Holds a linked rig against the datasheets: channels, addresses, clocks and currents. */
#ifndef CUELIGHT_ENGINE_RIG_RIG_CHECK_H
#define CUELIGHT_ENGINE_RIG_RIG_CHECK_H

#include "engine/rig/rig.h"

/* Also works out each device's `used_channels`. */
void rig_check(struct rig *rig, struct problems *problems);

#endif
