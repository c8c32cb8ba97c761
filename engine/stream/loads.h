/* Bus loads: the time that a frame takes, with any overhead, as a fraction of its period. */
#ifndef CUELIGHT_ENGINE_STREAM_LOADS_H
#define CUELIGHT_ENGINE_STREAM_LOADS_H

#include <stdatomic.h>

#include "engine/stream/stream.h"

/* A zeroed summary is empty. */
struct load_summary {
    int64_t frames;
    double sum, peak;
    int64_t peak_frame;
    int64_t overloaded_frames, first_overloaded_frame;
};

static inline void load_summary_add(struct load_summary *summary, int64_t frame, double load,
                                    bool is_overloaded)
{
    summary->frames++;
    summary->sum += load;
    if (load > summary->peak) {
        summary->peak = load;
        summary->peak_frame = frame;
    }
    if (is_overloaded && summary->overloaded_frames++ == 0) {
        summary->first_overloaded_frame = frame;
    }
}

static inline double load_summary_mean(const struct load_summary *summary)
{
    return summary->frames > 0 ? summary->sum / (double)summary->frames : 0;
}

/*
 * Adds a compiled bus's load to `loads`, for each frame and the blackout. Fails once another thread
 * sets the optional `cancel`.
 */
bool bus_stream_add_loads(const struct bus_stream *bus, const struct show *show, float *loads,
                          const atomic_bool *cancel, struct error *error);

/*
 * Returns the load of the busiest wire in percent, rounded up and at most 255, for each frame and
 * the blackout. The caller frees it. Returns NULL on failure, or once another thread sets the
 * optional `cancel`.
 */
uint8_t *stream_loads(const struct stream *stream, const atomic_bool *cancel, struct error *error);

/* Returns the highest load between two times, including the frame at `from_us`; 0 past the end. */
unsigned loads_peak(const uint8_t *loads, const struct show *show, int64_t from_us, int64_t to_us);

#endif
