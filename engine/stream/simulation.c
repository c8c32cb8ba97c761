#include "engine/stream/simulation.h"

bool simulation_init(struct simulation *simulation, const struct stream *stream,
                     struct error *error)
{
    *simulation = (struct simulation){.stream = stream};
    simulation->buses.items = array_new(stream->buses.count, sizeof(struct replay));
    bool ready = simulation->buses.items || FAIL_NO_MEMORY(error);
    for (size_t i = 0; ready && i < stream->buses.count; i++) {
        ready = replay_init(&simulation->buses.items[simulation->buses.count++],
                            &stream->buses.items[i], error);
    }
    return ready;
}

void simulation_free(struct simulation *simulation)
{
    for (size_t i = 0; i < simulation->buses.count; i++) {
        replay_free(&simulation->buses.items[i]);
    }
    free(simulation->buses.items);
    *simulation = (struct simulation){0};
}

bool simulation_seek(struct simulation *simulation, int64_t time_us, struct error *error)
{
    const struct show *show = simulation->stream->show;
    int64_t frame = MIN(frame_showing(show->rate, time_us), show->frame_count);
    for (size_t i = 0; i < simulation->buses.count; i++) {
        if (!replay_seek(&simulation->buses.items[i], frame, error)) {
            return false;
        }
    }
    return true;
}

const struct model *simulation_model(const struct simulation *simulation,
                                     const struct device *device)
{
    return simulation->buses.items[device->bus->index].models.models[device->place_on_bus];
}
