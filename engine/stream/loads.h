/* The load of the busiest bus in each frame. */
#ifndef CUELIGHT_ENGINE_STREAM_LOADS_H
#define CUELIGHT_ENGINE_STREAM_LOADS_H

#include <stdatomic.h>

#include "engine/stream/stream.h"

/*
 * Returns the load in percent, rounded up and at most 255, for each frame and the blackout. The
 * caller frees it. Returns NULL on failure, or once another thread sets the optional `cancel`.
 */
uint8_t *stream_loads(const struct stream *stream, const atomic_bool *cancel, struct error *error);

/* Returns the highest load between two times, including the frame at `from_us`; 0 past the end. */
unsigned loads_peak(const uint8_t *loads, const struct show *show, int64_t from_us, int64_t to_us);

#endif
