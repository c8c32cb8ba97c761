/*
 * Replays a stream into the chip models, and compares their outputs with the show in every frame.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_VERIFY_H
#define CUELIGHT_ENGINE_COMPILE_VERIFY_H

#include "engine/stream/replay.h"

struct verify_options {
    /* The models are restored to this frame from power-up, and checked from there on. */
    int64_t from_frame; /* FRAME_OF_SETUP for the whole show */

    /* The duty error allowed on each bus of a fitted stream, or NULL for none. */
    const double *allowed_errors;
};

/*
 * Returns false, and describes the first mismatch in `error`, if the stream does not reproduce its
 * show. The show must include its tracks.
 */
bool verify(const struct stream *stream, const struct verify_options *options, struct error *error);

#endif
