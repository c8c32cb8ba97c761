#include "tests/support/live_bus.h"

#include "tests/support/test.h"

void live_bus_open(struct live_bus *bus, const struct playable *playable, size_t index,
                   struct live_controls controls)
{
    const struct bus_setup *setup = &playable->stream->buses.items[index].setup;
    struct error error = {"out of memory"};
    bus->pipeline = bus_pipeline_new(playable, index, LOOK_AHEAD_LIVE, playable->fit);
    require_that(
        bus->pipeline &&
            bus_pipeline_start(bus->pipeline, FRAME_OF_SETUP, NULL, &controls, &error) &&
            bus_pipeline_next(bus->pipeline, &bus->frame, &error) &&
            model_bus_init(&bus->models, setup->rules.type, setup->chips, setup->chip_count) &&
            model_bus_restore(&bus->models, setup, bus->frame.states),
        "%s", error.message);
}

void live_bus_close(struct live_bus *bus)
{
    bus_pipeline_free(bus->pipeline);
    model_bus_free(&bus->models);
}

void live_bus_restart(struct live_bus *bus, int64_t frame, struct live_controls controls)
{
    struct error error;
    require_that(bus_pipeline_start(bus->pipeline, frame, bus->frame.states, &controls, &error),
                 "%s", error.message);
    bus->frame.number = frame - 1;
}

uint64_t live_bus_run_to(struct live_bus *bus, int64_t last_frame)
{
    uint64_t bytes = 0;
    while (bus->frame.number < last_frame) {
        struct error error;
        require_that(bus_pipeline_next(bus->pipeline, &bus->frame, &error), "%s", error.message);
        require(model_bus_send(&bus->models, bus->frame.traffic));
        bytes += traffic_measure(bus->frame.traffic, bus->models.type).bytes;
    }
    return bytes;
}

uint64_t live_show_bytes(const struct playable *playable, double brightness)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < playable->stream->buses.count; i++) {
        struct live_bus bus;
        live_bus_open(&bus, playable, i, (struct live_controls){.brightness = brightness});
        bytes += live_bus_run_to(&bus, playable->show->frame_count);
        live_bus_close(&bus);
    }
    return bytes;
}
