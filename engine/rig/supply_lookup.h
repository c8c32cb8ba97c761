/* Finds which supply each part of a linked rig is on. */
#ifndef CUELIGHT_ENGINE_RIG_SUPPLY_LOOKUP_H
#define CUELIGHT_ENGINE_RIG_SUPPLY_LOOKUP_H

#include "engine/rig/rig.h"

/* Both count the main supply first. A rig without "power" has none. */
static inline size_t rig_supply_count(const struct rig *rig)
{
    return rig->power.node ? 1 + rig->supplies.count : 0;
}

static inline const struct supply *rig_supply(const struct rig *rig, size_t index)
{
    return index == 0 ? &rig->power : &rig->supplies.items[index - 1];
}

/* Returns the supply of a span's LEDs, or NULL if the rig has no "power". */
static inline const struct supply *span_supply(const struct patch_span *span)
{
    return span->fixture->supply ? span->fixture->supply : span->device->supply;
}

/* Both return true if some LEDs are on a supply with "dim_to_limit". */
bool device_is_limited(const struct device *device);
bool rig_is_limited(const struct rig *rig);

/* Returns the voltage across the lit LEDs of a device channel in a span that has a supply. */
double span_led_volts(const struct patch_span *span, unsigned device_channel);

#endif
