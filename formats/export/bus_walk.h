/* All traffic of a stream in the order of sending: each bus's set-up, and then frame by frame. An
 * E1.31 bus has no wires, and is left out. */
#ifndef CUELIGHT_FORMATS_EXPORT_BUS_WALK_H
#define CUELIGHT_FORMATS_EXPORT_BUS_WALK_H

#include "engine/stream/stream.h"

struct bus_walker {
    /* `wait_us` must pass after a part of the set-up, for which `frame` is FRAME_OF_SETUP. */
    void (*visit)(void *context, size_t bus, int64_t frame, struct traffic traffic,
                  int64_t wait_us);
    void *context;
};

bool bus_walk(const struct stream *stream, const struct bus_walker *walker, struct error *error);

#endif
