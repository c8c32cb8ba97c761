/*
 * Visits all traffic of a stream in sending order: each bus's setup, then frame by frame. Skips
 * E1.31 buses, which have no wires.
 */
#ifndef CUELIGHT_FORMATS_EXPORT_BUS_WALK_H
#define CUELIGHT_FORMATS_EXPORT_BUS_WALK_H

#include "engine/stream/stream.h"

struct bus_walker {
    /* During setup, `frame` is FRAME_OF_SETUP and `wait_us` is the delay needed afterwards. */
    void (*visit)(void *context, size_t bus, int64_t frame, struct traffic traffic,
                  int64_t wait_us);
    void *context;
};

bool bus_walk(const struct stream *stream, const struct bus_walker *walker, struct error *error);

#endif
