/* How full the busiest bus is in each frame. */
#ifndef CUELIGHT_ENGINE_STREAM_LOADS_H
#define CUELIGHT_ENGINE_STREAM_LOADS_H

#include "engine/stream/stream.h"

/* In percent, rounded up, and at most 255; one a frame and the blackout. To be freed; NULL on
 * failure. */
uint8_t *stream_loads(const struct stream *stream, struct error *error);

/* The largest from one time to another; at least that of the frame at the first. 0 past the end. */
unsigned loads_peak(const uint8_t *loads, const struct show *show, int64_t from_us, int64_t to_us);

#endif
