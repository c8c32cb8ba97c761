/* A replay for each bus of a stream. */
#ifndef CUELIGHT_ENGINE_STREAM_STREAM_REPLAY_H
#define CUELIGHT_ENGINE_STREAM_STREAM_REPLAY_H

#include "engine/stream/replay.h"

struct stream_replay {
    const struct stream *stream;
    LIST_OF(struct replay) buses;
};

/*
 * Returns false and sets `error` on failure. Call `stream_replay_free` in either case. The stream
 * must outlive the replays.
 */
bool stream_replay_init(struct stream_replay *replays, const struct stream *stream,
                        struct error *error);
void stream_replay_free(struct stream_replay *replays);

#endif
