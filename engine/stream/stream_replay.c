#include "engine/stream/stream_replay.h"

bool stream_replay_init(struct stream_replay *replays, const struct stream *stream,
                        struct error *error)
{
    *replays = (struct stream_replay){.stream = stream};
    replays->buses.items = array_new(stream->buses.count, sizeof(struct replay));
    bool ready = replays->buses.items || FAIL_NO_MEMORY(error);
    for (size_t i = 0; ready && i < stream->buses.count; i++) {
        ready = replay_init(&replays->buses.items[replays->buses.count++], &stream->buses.items[i],
                            error);
    }
    return ready;
}

void stream_replay_free(struct stream_replay *replays)
{
    for (size_t i = 0; i < replays->buses.count; i++) {
        replay_free(&replays->buses.items[i]);
    }
    free(replays->buses.items);
    *replays = (struct stream_replay){0};
}
