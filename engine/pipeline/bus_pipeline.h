/*
 * The traffic of one bus of a playable, from any frame and any register state. It comes from the
 * stream where that has it, and else through render, mix, patch and encode. One thread uses a
 * pipeline at a time.
 */
#ifndef CUELIGHT_ENGINE_PIPELINE_BUS_PIPELINE_H
#define CUELIGHT_ENGINE_PIPELINE_BUS_PIPELINE_H

#include "engine/encode/encoder.h"
#include "engine/pipeline/live_controls.h"
#include "engine/pipeline/playable.h"

struct bus_pipeline;

/* Returns NULL when memory runs out. The playable must outlive the pipeline. */
struct bus_pipeline *bus_pipeline_new(const struct playable *playable, size_t bus,
                                      struct look_ahead look_ahead, bool fit);

/* Accepts NULL. */
void bus_pipeline_free(struct bus_pipeline *pipeline);

/* The settings that it encodes with, which name its bus and its set-up. */
const struct encoder_settings *bus_pipeline_settings(const struct bus_pipeline *pipeline);

/*
 * As `encoder_start`. It copies the states and the controls, and leaves the slow work to
 * `bus_pipeline_next`.
 */
bool bus_pipeline_start(struct bus_pipeline *pipeline, int64_t frame,
                        const struct chip_state *states, const struct live_controls *controls,
                        struct error *error);

/*
 * Like `bus_pipeline_start`, for a bus that can use only a fraction of each frame's time. It never
 * reads the stream directly, and fits every frame to that time, including the first.
 */
bool bus_pipeline_start_limited(struct bus_pipeline *pipeline, int64_t frame,
                                const struct chip_state *states,
                                const struct live_controls *controls, double time_budget,
                                struct error *error);

/* Gives the next frame, up to the blackout. The result is valid until the next call. */
bool bus_pipeline_next(struct bus_pipeline *pipeline, struct encoded_frame *frame,
                       struct error *error);

#endif
