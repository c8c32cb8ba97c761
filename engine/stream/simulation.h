/* A whole rig's chip models, fed by a stream. This is what the preview draws. */
#ifndef CUELIGHT_ENGINE_STREAM_SIMULATION_H
#define CUELIGHT_ENGINE_STREAM_SIMULATION_H

#include "engine/stream/replay.h"

struct simulation {
    const struct stream *stream;
    LIST_OF(struct replay) buses;
};

/* Free it whether or not this succeeds. The stream must outlive it. */
bool simulation_init(struct simulation *simulation, const struct stream *stream,
                     struct error *error);
void simulation_free(struct simulation *simulation);

/* To the frame that is showing at a time; past the end, that is the blackout. */
bool simulation_seek(struct simulation *simulation, int64_t time_us, struct error *error);

const struct model *simulation_model(const struct simulation *simulation,
                                     const struct device *device);

#endif
