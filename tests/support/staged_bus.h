/* A bus player on the chip models, with a fake clock that advances only when it sleeps. */
#ifndef CUELIGHT_TESTS_SUPPORT_STAGED_BUS_H
#define CUELIGHT_TESTS_SUPPORT_STAGED_BUS_H

#include "devices/transport/simulated.h"
#include "engine/output/bus_player.h"
#include "engine/stream/replay.h"

struct staged_bus {
    struct clock clock; /* first, so that its functions can cast to this struct */
    int64_t now_us;
    struct log_sink log_sink;
    struct bytes message; /* the logged messages, one per line, NUL-terminated */

    struct transport_ops ops; /* the simulation's, with `send` wrapped for the members below */
    const struct transport_ops *simulated_ops;
    int64_t overhead_us;  /* added to each transfer, as by a slow adapter; may be negative */
    double slowdown;      /* each transfer takes this fraction of its nominal time longer */
    uint64_t frame_bytes; /* of all frames so far */
    int64_t stop_us;      /* when the traffic of the last frame that had any ended */

    struct bus_player player;
    struct playhead playhead;
    struct model_bus *models;
    struct replay reference; /* of the stream played straight through, if the bus is compiled */
};

/* Opens the bus without sending anything. */
void staged_bus_connect(struct staged_bus *staged, const struct playable *playable, size_t bus);

/* Sets the chips up, and starts playing from `from_us`. */
void staged_bus_start(struct staged_bus *staged, int64_t from_us);

/* Does both. */
void staged_bus_open(struct staged_bus *staged, const struct playable *playable, size_t bus,
                     int64_t from_us);
void staged_bus_close(struct staged_bus *staged);

/* Runs one step, and returns the time of the next. */
int64_t staged_bus_step_once(struct staged_bus *staged);

/* Runs one step, then sleeps until the next one or `limit_us`, whichever comes first. */
void staged_bus_step(struct staged_bus *staged, int64_t limit_us);
void staged_bus_run(struct staged_bus *staged, int64_t length_us);

/* Runs steps until one sends a frame, and does not sleep after that one. Returns the frame. */
int64_t staged_bus_send(struct staged_bus *staged);

/* Returns true if every chip's output matches that frame. */
bool staged_bus_shows(struct staged_bus *staged, int64_t frame);

#endif
