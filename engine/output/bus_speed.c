#include "engine/output/bus_speed.h"

#include <math.h>
#include <string.h>

#include "base/array.h"

#define SLOW_SPEED 0.8 /* below this, the user is told */

/* A healthy bus may take this much longer for each call, which matters in a short transfer. */
enum { CALL_ALLOWANCE_US = 250 };

double bus_speed_now(const struct bus_speed *speed)
{
    double losses[TRANSFER_HISTORY];
    memcpy(losses, speed->losses, sizeof losses);
    array_sort(losses, TRANSFER_HISTORY, sizeof *losses, compare_doubles);
    return 1 - losses[TRANSFER_HISTORY / 2];
}

static double speed_of(struct transfer_sample sample)
{
    return (double)sample.nominal_us / (double)MAX(sample.nominal_us, sample.measured_us);
}

static void warn_if_slow(struct bus_speed *speed, const struct transport *transport)
{
    double fraction = bus_speed_now(speed);
    if (speed->has_warned || fraction >= SLOW_SPEED) {
        return;
    }
    speed->has_warned = true;
    double clock_hz = transport->bus->rules.clock_hz;
    log_message(transport->log_sink,
                "%s: transfers run at about %s, which is %.0f %% of the rig's \"clock\"; on a "
                "Raspberry Pi 3, 4 or Zero, give `core_freq` and `core_freq_min` the same value in "
                "config.txt; otherwise raise the adapter's clock, or lower the rig's",
                transport->name, format_hertz(ceil(clock_hz * fraction / 1000) * 1000).text,
                fraction * 100);
}

enum transfer bus_speed_measure(struct bus_speed *speed, struct transport *transport,
                                struct traffic traffic)
{
    const struct bus_rules *rules = &transport->bus->rules;
    int64_t nominal_us = traffic_duration_us(traffic, rules);
    int64_t allowance_us =
        CALL_ALLOWANCE_US * (int64_t)traffic_measure(traffic, rules->type).transactions;
    double fastest = 0;
    for (int tries = 0; tries < TRANSFER_HISTORY && fastest < SLOW_SPEED; tries++) {
        int64_t started_us = clock_now_us(transport->clock);
        enum transfer result = transport_send(transport, traffic);
        if (result != TRANSFER_DONE || !transport->ops->has_physical_clock) {
            return result;
        }
        int64_t measured_us = clock_now_us(transport->clock) - started_us - allowance_us;
        fastest = fmax(fastest, speed_of((struct transfer_sample){nominal_us, measured_us}));
    }
    for (size_t i = 0; i < TRANSFER_HISTORY; i++) {
        speed->losses[i] = 1 - fastest;
    }
    warn_if_slow(speed, transport);
    return TRANSFER_DONE;
}

void bus_speed_record(struct bus_speed *speed, const struct transport *transport,
                      struct transfer_sample sample, int64_t period_us)
{
    if (!transport->ops->has_physical_clock || sample.nominal_us == 0) {
        return;
    }
    double min_speed = sample.measured_us < period_us / 4 ? bus_speed_now(speed) : 0;
    speed->losses[speed->oldest] = 1 - fmax(min_speed, speed_of(sample));
    speed->oldest = (speed->oldest + 1) % TRANSFER_HISTORY;
    warn_if_slow(speed, transport);
}
