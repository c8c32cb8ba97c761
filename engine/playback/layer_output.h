/*
 * Lays the layers over the frames of a show, for a player or a simulation.
 *
 * Layers run by the clock, whatever the show does. While it plays, they use its frames. While it is
 * paused or has ended, they get a playhead of their own, on which the show is a still picture. That
 * playhead is paused too while nothing moves, so that a change is sent at once.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_LAYER_OUTPUT_H
#define CUELIGHT_ENGINE_PLAYBACK_LAYER_OUTPUT_H

#include "engine/pipeline/playable.h"
#include "engine/playback/layer_stack.h"
#include "engine/playback/mix_limit.h"

/* Start with it zeroed. */
struct layer_output {
    /* The result: what to follow, and the layers on it or NULL. */
    struct playhead playhead;
    struct layer_set *set;

    enum { FRAMES_OF_SHOW, FRAMES_RUNNING, FRAMES_STILL } frames;
    unsigned jumps;                /* counts the changes of playhead */
    uint64_t revision, show_order; /* of the stack that `set` was made from */
    struct mix_limit limit;
};

/* Call it before the playable changes, and at the end. The output may be used again. */
void layer_output_reset(struct layer_output *output);

/*
 * Brings the result up to date, and prunes the stack, which may be NULL. Call it after each
 * trigger, and at least every 100 ms. `set` is replaced only if the buses must plan again.
 */
bool layer_output_update(struct layer_output *output, struct layer_stack *stack,
                         const struct playable *playable, const struct playhead *playhead,
                         int64_t now_us, struct error *error);

#endif
