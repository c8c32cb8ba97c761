#include "engine/pipeline/simulation.h"

#include <string.h>

#include "base/parallel.h"

enum { MAX_STEPS = 16 }; /* a frame further ahead than this is reached by a jump */

static bool init_bus(struct simulated_bus *bus, const struct playable *playable, size_t index)
{
    const struct bus_setup *setup = &playable->stream->buses.items[index].setup;
    *bus = (struct simulated_bus){.pipeline =
                                      bus_pipeline_new(playable, index, LOOK_AHEAD_SHORT, false),
                                  .states = array_new(setup->chip_count, sizeof *bus->states),
                                  .frame = FRAME_OF_SETUP};
    for (size_t i = 0; bus->states && i < setup->chip_count; i++) {
        bus->states[i] = chip_dark_state(&setup->chips[i]);
    }
    return bus->pipeline && bus->states &&
           model_bus_init(&bus->models, setup->rules.type, setup->chips, setup->chip_count) &&
           model_bus_restore(&bus->models, setup, bus->states);
}

bool simulation_init(struct simulation *simulation, const struct playable *playable,
                     struct error *error)
{
    size_t count = playable->stream->buses.count;
    *simulation = (struct simulation){
        playable->show, {array_new(count, sizeof(struct simulated_bus)), 0}, NO_LIVE_CONTROLS};
    bool is_ready = simulation->buses.items != NULL;
    for (size_t i = 0; is_ready && i < count; i++) {
        is_ready = init_bus(&simulation->buses.items[simulation->buses.count++], playable, i);
    }
    return is_ready || FAIL_NO_MEMORY(error);
}

void simulation_free(struct simulation *simulation)
{
    for (size_t i = 0; i < simulation->buses.count; i++) {
        struct simulated_bus *bus = &simulation->buses.items[i];
        bus_pipeline_free(bus->pipeline);
        model_bus_free(&bus->models);
        free(bus->states);
    }
    free(simulation->buses.items);
    layer_set_release(simulation->controls.layers);
    *simulation = (struct simulation){0};
}

void simulation_set_controls(struct simulation *simulation, struct live_controls controls)
{
    if (!live_controls_equal(&simulation->controls, &controls)) {
        live_controls_store(&simulation->controls, controls);
        for (size_t i = 0; i < simulation->buses.count; i++) {
            simulation->buses.items[i].frame = FRAME_OF_SETUP;
        }
    }
}

struct seek {
    struct simulation *simulation;
    int64_t frame;
};

static bool seek_bus(void *context, size_t index, struct error *error)
{
    const struct seek *seek = context;
    struct simulated_bus *bus = &seek->simulation->buses.items[index];
    bool can_step = bus->frame != FRAME_OF_SETUP && seek->frame >= bus->frame &&
                    seek->frame - bus->frame <= MAX_STEPS;
    struct encoded_frame frame = {.number = can_step ? bus->frame : seek->frame - 1};
    bus->frame = FRAME_OF_SETUP; /* so that after a failure, the next seek starts anew */
    if (!can_step && !bus_pipeline_start(bus->pipeline, seek->frame, bus->states,
                                         &seek->simulation->controls, error)) {
        return false;
    }
    while (frame.number < seek->frame) {
        if (!bus_pipeline_next(bus->pipeline, &frame, error)) {
            return false;
        }
        model_bus_send(&bus->models, frame.traffic);
        model_bus_load_start_frames(&bus->models, frame.states);
        memcpy(bus->states, frame.states, bus->models.count * sizeof *bus->states);
    }
    bus->frame = seek->frame;
    return true;
}

bool simulation_seek(struct simulation *simulation, int64_t time_us, struct error *error)
{
    const struct show *show = simulation->show;
    int64_t last_frame = layered_frame_count(show, simulation->controls.layers);
    struct seek seek = {simulation, MIN(frame_showing(show->rate, time_us), last_frame)};
    bool is_there = true;
    for (size_t i = 0; i < simulation->buses.count; i++) {
        is_there &= simulation->buses.items[i].frame == seek.frame;
    }
    return is_there || parallel_run(simulation->buses.count, seek_bus, &seek, error);
}

const struct model *simulation_model(const struct simulation *simulation,
                                     const struct device *device)
{
    return simulation->buses.items[device->bus->index].models.models[device->index_on_bus];
}
