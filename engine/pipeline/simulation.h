/* A whole rig's chip models, lit by the pipeline's bus traffic. This is what the stage draws. */
#ifndef CUELIGHT_ENGINE_PIPELINE_SIMULATION_H
#define CUELIGHT_ENGINE_PIPELINE_SIMULATION_H

#include "devices/model_bus.h"
#include "engine/pipeline/bus_pipeline.h"

struct simulated_bus {
    struct bus_pipeline *pipeline;
    struct model_bus models;
    struct chip_state *states;
    int64_t frame; /* the last that the models received; FRAME_OF_SETUP before the first */
};

/* A zeroed one is empty, and has no show. */
struct simulation {
    const struct show *show;
    LIST_OF(struct simulated_bus) buses;
    struct live_controls controls;
};

/* Starts dark. The playable must outlive it. Free it whether or not this succeeds. */
bool simulation_init(struct simulation *simulation, const struct playable *playable,
                     struct error *error);
void simulation_free(struct simulation *simulation);

/* Copies the controls, for the next seek. */
void simulation_set_controls(struct simulation *simulation, struct live_controls controls);

/*
 * Goes to the frame that is showing at a time; past the end, that is the blackout, with any layers.
 * The cost does not depend on the distance, or on the show's length.
 */
bool simulation_seek(struct simulation *simulation, int64_t time_us, struct error *error);

const struct model *simulation_model(const struct simulation *simulation,
                                     const struct device *device);

#endif
