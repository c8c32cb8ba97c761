/* Checks a linked rig against the datasheets and the limits: addresses, clocks and currents. */
#ifndef CUELIGHT_ENGINE_RIG_RIG_CHECK_H
#define CUELIGHT_ENGINE_RIG_RIG_CHECK_H

#include "engine/rig/rig.h"

void rig_check(const struct rig *rig, struct problems *problems);

#endif
