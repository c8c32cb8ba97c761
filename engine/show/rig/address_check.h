/* Whether a device can be told from the others on its bus, by its address or its universe. */
#ifndef CUELIGHT_ENGINE_SHOW_RIG_ADDRESS_CHECK_H
#define CUELIGHT_ENGINE_SHOW_RIG_ADDRESS_CHECK_H

#include "engine/show/document/problems.h"
#include "engine/show/rig/rig.h"

void device_check_address(const struct device *device, struct problems *problems);

#endif
