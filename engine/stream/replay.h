/* Plays one bus of a stream into models of its chips, with seeking. */
#ifndef CUELIGHT_ENGINE_STREAM_REPLAY_H
#define CUELIGHT_ENGINE_STREAM_REPLAY_H

#include "devices/model_bus.h"
#include "engine/stream/stream.h"

struct replay {
    struct model_bus models;
    int64_t frame; /* the last frame sent to the models */
    struct block_reader reader;
    struct chip_state *states;
    struct restore restore;
};

/*
 * Creates the models in their state before frame 0. Returns false and sets `error` on failure. Call
 * `replay_free` in either case.
 */
bool replay_init(struct replay *replay, const struct bus_stream *stream, struct error *error);
void replay_free(struct replay *replay);

/* Brings the models to any frame from FRAME_OF_SETUP to the final blackout. */
bool replay_seek(struct replay *replay, int64_t frame, struct error *error);

/* Advances by one frame, and gets its traffic, which is valid until the next call. */
bool replay_step(struct replay *replay, struct traffic *traffic, struct error *error);

/* Returns the chips' registers in the current frame. They are valid until the next call. */
const struct chip_state *replay_states(struct replay *replay);

/*
 * Returns the writes that bring chips from an unknown state to the current frame, valid until the
 * next call. Returns NULL and sets `error` if memory runs out.
 */
const struct restore *replay_restore(struct replay *replay, struct error *error);

/* Returns how much of a lit output's peak its blink or breath leaves in a frame, from 0 to 1. */
double light_fraction_at(const struct light *light, struct frame_rate rate, int64_t frame);

#endif
