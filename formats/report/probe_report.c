#include "formats/report/probe_report.h"

#include "base/bits.h"
#include "devices/chips/chip_table.h"

static size_t write_leds(FILE *file, const struct device *device, uint64_t channels,
                         const char *fault)
{
    for (uint64_t left = channels; left;) {
        unsigned channel = bits_pop(&left);
        fprintf(file, "    %s: %s, on channel %u\n", fault, channel_label(device, channel).text,
                channel);
    }
    return bits_count(channels);
}

static const char *verdict_of(const struct diagnosis *diagnosis,
                              const struct led_test_result *results)
{
    if (results->no_data) {
        return "unknown, since its data did not come back; check the chain's power and length, and "
               "that the last SOUT is wired to MISO";
    }
    if (results->open || results->shorted || results->open_or_shorted || results->overheated) {
        return "answers, with faults";
    }
    if (diagnosis->test_leds) {
        return "answers; no fault found";
    }
    return diagnosis->read_back ? "answers" : "unknown, since it is write-only";
}

size_t probe_report_write(FILE *file, const struct link *link,
                          const struct led_test_result *results)
{
    size_t faults = link_lost_chips(link);
    fprintf(file, "Bus \"%s\"\n", link->bus->name);
    for (size_t i = 0; i < link->bus->devices.count; i++) {
        const struct device *device = link->bus->devices.items[i];
        const struct led_test_result *found = &results[i];
        fprintf(file, "  %s: %s\n", device_label(device).text,
                link_reaches(link, i) ? verdict_of(device->chip->diagnosis, found) : "no answer");
        faults += write_leds(file, device, found->open, "open");
        faults += write_leds(file, device, found->shorted, "shorted");
        faults += write_leds(file, device, found->open_or_shorted, "open or shorted");
        if (found->overheated) {
            fputs("    overtemperature: its outputs stay off until it cools\n", file);
            faults++;
        }
    }
    return faults;
}

void probe_report_caveats(FILE *file, const struct rig *rig)
{
    for (size_t kind = 0; chip_at(kind); kind++) {
        if (rig_uses_chip(rig, chip_at(kind))) {
            fprintf(file, "A %s %s.\n", chip_at(kind)->label, chip_at(kind)->diagnosis->caveat);
        }
    }
}
