/* Checks that a device's address or universe is valid, and unique on its bus. */
#ifndef CUELIGHT_ENGINE_RIG_ADDRESS_CHECK_H
#define CUELIGHT_ENGINE_RIG_ADDRESS_CHECK_H

#include "engine/document/problems.h"
#include "engine/rig/rig.h"

void device_check_address(const struct device *device, struct problems *problems);

#endif
