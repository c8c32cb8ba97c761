/*
 * Tracks a real bus's speed as a fraction of the rig's "clock". A controller's clock may be lower
 * than its setting, and may change while a show plays.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_BUS_SPEED_H
#define CUELIGHT_ENGINE_OUTPUT_BUS_SPEED_H

#include "devices/transport/transport.h"
#include "engine/output/transfer_time.h"

/* When zeroed, it is at full speed. */
struct bus_speed {
    double losses[TRANSFER_HISTORY]; /* 1 less the speed of each recent transfer */
    size_t oldest;
    bool has_warned;
};

/* Returns the median speed of the recent transfers, which is above 0 and at most 1. */
double bus_speed_now(const struct bus_speed *speed);

/*
 * Sends setup traffic that is harmless to repeat, and takes the speed from it. If it seems slow,
 * the fastest of several tries counts.
 */
enum transfer bus_speed_measure(struct bus_speed *speed, struct transport *transport,
                                struct traffic traffic);

/* Adds a frame's transfer. One that is short for the frame period can only raise the speed. */
void bus_speed_record(struct bus_speed *speed, const struct transport *transport,
                      struct transfer_sample sample, int64_t period_us);

#endif
