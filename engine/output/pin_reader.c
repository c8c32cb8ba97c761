#include "engine/output/pin_reader.h"

#include "devices/transport/diagnosis.h"
#include "engine/output/outage.h"

enum { READ_CLOCKS = 4 * 9 + 3 }; /* two addresses, the control byte and the data */
enum { READ_OVERHEAD_US = 200, MAX_POSTPONE_US = 20000 };

void pin_reader_poll(const struct pin_reader *reader, struct link *link, int64_t until_us,
                     int64_t *due_us)
{
    const struct clock *clock = link->transport->clock;
    int64_t now_us = clock_now_us(clock);
    int64_t read_us = bus_rules_duration_us(&link->setup.rules, READ_CLOCKS) + READ_OVERHEAD_US;
    if (now_us < *due_us || (now_us + read_us > until_us && now_us < *due_us + MAX_POSTPONE_US)) {
        return;
    }
    *due_us = NEVER;
    for (size_t i = 0; reader && i < link->setup.chip_count; i++) {
        const struct device *device = link->bus->devices.items[i];
        const struct diagnosis *diagnosis = device->chip->diagnosis;
        if (!diagnosis->read_pins || !reader->wants(reader->context, device)) {
            continue;
        }
        *due_us = now_us + PIN_READ_INTERVAL_US;
        if (link_reaches(link, i)) {
            uint32_t high_pins;
            wire_lock(&link->wire);
            enum transfer result = diagnosis->read_pins(link->transport, i, &high_pins);
            wire_unlock(&link->wire);
            if (result == TRANSFER_DONE) {
                reader->report(reader->context, device, high_pins, clock_now_us(clock));
            } else if (result != TRANSFER_FAILED) { /* perhaps an adapter that cannot read */
                outage_record(link, &link->units.items[i], result);
            }
        }
    }
}
