/* One run of the encoder over a whole show on one bus, which saves and measures its traffic. */
#ifndef CUELIGHT_ENGINE_COMPILE_PASS_H
#define CUELIGHT_ENGINE_COMPILE_PASS_H

#include "engine/encode/encoder.h"
#include "engine/stream/stream.h"

struct pass_settings {
    struct channel_source *source;
    const struct bus *bus;
    const struct allocations *allocations;
    const struct chip_state *dark_states;
    unsigned tactics;
    struct call_groups groups;
    bool ease_peaks, fit;      /* see `encoder_settings` */
    const float *time_budgets; /* likewise */
    struct survey *survey;     /* to fill, or NULL */

    /* The `bytes_before_block` of a pass to beat, or NULL. Far behind it, this pass stops. */
    const uint64_t *rival;

    const atomic_bool *cancel;                            /* or NULL */
    void (*progress)(void *context, int64_t more_frames); /* or NULL */
    void *context;
};

/* A zeroed struct is empty. */
struct pass_result {
    struct bus_stream stream;
    struct bus_report report;
    bool is_abandoned;            /* the rest is then incomplete */
    uint64_t *bytes_before_block; /* for each block of the stream, and then for its end */

    /* A bit for each frame in which an output is lit with an ineffective PWM level. */
    uint64_t *ineffective_frames;
};

/* Returns the number of words in `pass_result.ineffective_frames`. */
static inline size_t pass_frame_words(int64_t frame_count)
{
    return (size_t)frame_count / 64 + 1;
}

/*
 * Fills `result`, which must be empty. Returns false and sets `error` on failure. Call
 * `pass_result_free` in either case.
 */
bool pass_run(const struct pass_settings *settings, struct pass_result *result,
              struct error *error);

/* Frees the result, and leaves it empty. */
void pass_result_free(struct pass_result *result);

#endif
