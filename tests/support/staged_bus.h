/* A bus player on the chip models, with a clock that moves only when it is slept on. */
#ifndef CUELIGHT_TESTS_SUPPORT_STAGED_BUS_H
#define CUELIGHT_TESTS_SUPPORT_STAGED_BUS_H

#include "devices/transport/simulated.h"
#include "engine/output/bus_player.h"
#include "engine/stream/replay.h"

struct staged_bus {
    struct clock clock; /* first, so that its functions find the time */
    int64_t now_us;
    struct log_sink log_sink;
    struct bytes message; /* a line each, terminated */

    struct bus_player player;
    struct playhead playhead;
    struct model_bus *models;
    struct replay reference; /* of the stream played straight through, if the bus is compiled */
};

/* Set up, and playing from `from_us`. */
void staged_bus_open(struct staged_bus *staged, const struct playable *playable, size_t bus,
                     int64_t from_us);
void staged_bus_close(struct staged_bus *staged);

/* One step, and the sleep after it, which ends at `limit_us` at the latest. */
void staged_bus_step(struct staged_bus *staged, int64_t limit_us);
void staged_bus_run(struct staged_bus *staged, int64_t length_us);

/* Whether every chip gives the light of that frame. */
bool staged_bus_shows(struct staged_bus *staged, int64_t frame);

#endif
