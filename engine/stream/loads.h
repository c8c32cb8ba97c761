/* The load of the busiest bus in each frame. */
#ifndef CUELIGHT_ENGINE_STREAM_LOADS_H
#define CUELIGHT_ENGINE_STREAM_LOADS_H

#include "engine/stream/stream.h"

/*
 * Returns the load of each frame and of the final blackout, in percent, rounded up and capped at
 * 255. The caller frees the array. Returns NULL and sets `error` on failure.
 */
uint8_t *stream_loads(const struct stream *stream, struct error *error);

/*
 * Returns the peak load between two times, always including the frame at `from_us`. Returns 0 past
 * the end of the show.
 */
unsigned loads_peak(const uint8_t *loads, const struct show *show, int64_t from_us, int64_t to_us);

#endif
