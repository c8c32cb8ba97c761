/* One bus's live pipeline, feeding chip models. */
#ifndef CUELIGHT_TESTS_SUPPORT_LIVE_BUS_H
#define CUELIGHT_TESTS_SUPPORT_LIVE_BUS_H

#include "devices/model_bus.h"
#include "engine/pipeline/bus_pipeline.h"

struct live_bus {
    struct bus_pipeline *pipeline;
    struct model_bus models;
    struct encoded_frame frame; /* the last one */
};

/* Sets the models up. The next frame is frame 0. */
void live_bus_open(struct live_bus *bus, const struct playable *playable, size_t index,
                   struct live_controls controls);
void live_bus_close(struct live_bus *bus);

/* The next frame is `frame`, from the registers that the chips hold now. */
void live_bus_restart(struct live_bus *bus, int64_t frame, struct live_controls controls);

/* Sends frames up to and including `last_frame`, and returns their bytes on the wire. */
uint64_t live_bus_run_to(struct live_bus *bus, int64_t last_frame);

/* The bytes of a whole show on all its buses, as `run` sends it at this brightness. */
uint64_t live_show_bytes(const struct playable *playable, double brightness);

#endif
