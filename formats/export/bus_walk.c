#include "formats/export/bus_walk.h"

#include "engine/stream/stream_replay.h"

static bool is_wired(const struct stream *stream, size_t bus)
{
    return stream->buses.items[bus].setup.rules.type != BUS_E131;
}

bool bus_walk(const struct stream *stream, const struct bus_walker *walker, struct error *error)
{
    struct stream_replay replays;
    bool ok = stream_replay_init(&replays, stream, error);
    for (size_t bus = 0; ok && bus < stream->buses.count; bus++) {
        const struct restore *restore = replay_restore(&replays.buses.items[bus], error);
        ok = restore != NULL;
        for (size_t i = 0; ok && is_wired(stream, bus) && i < RESTORE_STAGE_COUNT; i++) {
            walker->visit(walker->context, bus, FRAME_OF_SETUP,
                          traffic_in(&restore->stages[i].packed), restore->stages[i].wait_us);
        }
    }
    for (int64_t frame = 0; ok && frame <= stream->show->frame_count; frame++) {
        for (size_t bus = 0; ok && bus < stream->buses.count; bus++) {
            struct traffic traffic;
            ok = block_reader_frame(&replays.buses.items[bus].reader, frame, &traffic, error);
            if (ok && is_wired(stream, bus)) {
                walker->visit(walker->context, bus, frame, traffic, 0);
            }
        }
    }
    stream_replay_free(&replays);
    return ok;
}
