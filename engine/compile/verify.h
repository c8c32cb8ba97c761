/* Replays a stream into the chip models, and holds their light against the show, frame by frame. */
#ifndef CUELIGHT_ENGINE_COMPILE_VERIFY_H
#define CUELIGHT_ENGINE_COMPILE_VERIFY_H

#include "engine/stream/replay.h"

struct verify_options {
    /* Fresh chips get the writes that restore this frame, and are checked from there on. */
    int64_t from_frame; /* FRAME_OF_SETUP for the whole show */

    /* For each bus, a further error in duty that a fitted stream may have; or NULL. */
    const double *allowed_errors;
};

/* The stream's show must have its tracks. The error tells of the first thing that is wrong. */
bool verify(const struct stream *stream, const struct verify_options *options, struct error *error);

#endif
