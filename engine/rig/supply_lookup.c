#include "engine/rig/supply_lookup.h"

bool device_is_limited(const struct device *device)
{
    for (size_t i = 0; device->supply && i < device->spans.count; i++) {
        if (span_supply(&device->spans.items[i])->dim_to_limit) {
            return true;
        }
    }
    return false;
}

bool rig_is_limited(const struct rig *rig)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (device_is_limited(&rig->devices.items[i])) {
            return true;
        }
    }
    return false;
}

double span_led_volts(const struct patch_span *span, unsigned device_channel)
{
    const struct fixture *fixture = span->fixture;
    size_t count = fixture->led_volts.count;
    return count > 0
               ? fixture->led_volts.items[span_fixture_channel(span, device_channel) % count].volts
               : span_supply(span)->led_volts;
}
