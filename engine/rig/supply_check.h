/* Checks that a rig's supplies and LED voltages are consistent. */
#ifndef CUELIGHT_ENGINE_RIG_SUPPLY_CHECK_H
#define CUELIGHT_ENGINE_RIG_SUPPLY_CHECK_H

#include "engine/rig/rig.h"

void rig_check_supplies(const struct rig *rig, struct problems *problems);

#endif
