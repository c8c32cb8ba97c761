#include "engine/output/fault_monitor.h"

#include <string.h>

#include "base/bits.h"
#include "engine/output/outage.h"

static void log_new_leds(const struct link *link, const struct device *device, const char *fault,
                         uint64_t found, uint64_t *logged)
{
    uint64_t channels = found & ~*logged;
    if (channels) {
        unsigned first = bits_first(channels);
        unsigned more = bits_count(channels) - 1;
        log_message(link->transport->log_sink,
                    "%s: %s reports %s LED: %s, on channel %u%s; check the LED and its wiring",
                    link->transport->name, device_label(device).text, fault,
                    channel_label(device, first).text, first,
                    more > 0 ? format_text(", and %u more", more).text : "");
    }
    *logged |= channels;
}

static void log_new_faults(struct link *link, size_t chip)
{
    const struct device *device = link->bus->devices.items[chip];
    struct led_test_result *found = &link->found_faults[chip];
    struct led_test_result *logged = &link->logged_faults[chip];
    led_test_result_keep_used(found, &link->setup.chips[chip]);
    log_new_leds(link, device, "an open", found->open, &logged->open);
    log_new_leds(link, device, "a shorted", found->shorted, &logged->shorted);
    if (found->overheated && !logged->overheated) {
        log_message(link->transport->log_sink,
                    "%s: %s is too hot, and keeps its outputs off until it cools; lower "
                    "\"current_ma\" or the supply's voltage, or cool it",
                    link->transport->name, device_label(device).text);
        logged->overheated = true;
    }
}

void fault_monitor_poll(struct link *link, struct unit *unit)
{
    const struct diagnosis *diagnosis = link->setup.chips[unit->first].chip->diagnosis;
    if (!diagnosis->read_faults) {
        return;
    }
    struct led_test_result *found = &link->found_faults[unit->first];
    memset(found, 0, unit->count * sizeof *found);
    enum transfer result =
        diagnosis->read_faults(link->transport, unit->first, link->states, found);
    if (result != TRANSFER_FAILED) { /* perhaps an adapter that cannot read */
        outage_record(link, unit, result);
    }
    for (size_t i = 0; result == TRANSFER_DONE && i < unit->count; i++) {
        log_new_faults(link, unit->first + i);
    }
}
