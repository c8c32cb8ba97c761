/* Plays one bus of a stream into models of its chips, to any frame. */
#ifndef CUELIGHT_ENGINE_STREAM_REPLAY_H
#define CUELIGHT_ENGINE_STREAM_REPLAY_H

#include "devices/model_bus.h"
#include "engine/stream/stream.h"

struct replay {
    struct model_bus models;
    int64_t frame; /* the last that the models have had */
    struct block_reader reader;
    struct chip_state *states;
    struct restore restore;
};

/* Leaves the models set up, before frame 0. Free it whether or not this succeeds. */
bool replay_init(struct replay *replay, const struct bus_stream *stream, struct error *error);
void replay_free(struct replay *replay);

/* Any frame from FRAME_OF_SETUP to the blackout. */
bool replay_seek(struct replay *replay, int64_t frame, struct error *error);

/* Moves on by one frame, and gives its traffic, which lasts until the next call. */
bool replay_step(struct replay *replay, struct traffic *traffic, struct error *error);

/* The chips' registers at the present frame, until the next call. */
const struct chip_state *replay_states(struct replay *replay);

/* The writes that bring chips in an unknown state to the present frame, until the next call. */
const struct restore *replay_restore(struct replay *replay, struct error *error);

#endif
