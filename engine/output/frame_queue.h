/*
 * Runs a bus pipeline on a thread of its own, some frames ahead. Planning a window takes longer
 * than a frame may, so the bus thread only takes finished frames. One thread calls these functions.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_FRAME_QUEUE_H
#define CUELIGHT_ENGINE_OUTPUT_FRAME_QUEUE_H

#include "engine/pipeline/bus_pipeline.h"

struct frame_queue;

/* For a bus of this many chips. Returns NULL and sets `error` on failure. */
struct frame_queue *frame_queue_new(size_t chip_count, struct error *error);

/* Accepts NULL. */
void frame_queue_free(struct frame_queue *queue);

/* Empties the queue, and waits until its thread has let go of the pipeline. */
void frame_queue_stop(struct frame_queue *queue);

/* After a stop: fills the queue from a pipeline that has just been started at `frame`. */
void frame_queue_start(struct frame_queue *queue, struct bus_pipeline *pipeline, int64_t frame,
                       int64_t last_frame);

/* Whether the frame is still to come, and soon. The answer does not depend on thread timing. */
bool frame_queue_reaches(const struct frame_queue *queue, int64_t frame);

/*
 * Waits for a frame that the queue reaches, and drops those before it. `is_next` is set to whether
 * none were dropped. The result is valid until the next take or stop.
 */
bool frame_queue_take(struct frame_queue *queue, int64_t number, struct encoded_frame *frame,
                      bool *is_next, struct error *error);

#endif
