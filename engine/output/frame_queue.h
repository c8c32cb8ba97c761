/*
 * Runs a bus pipeline on its own thread, several frames ahead. Planning a window can take longer
 * than a frame period, so the bus thread only takes finished frames. Only one thread may call these
 * functions, except `frame_queue_interrupt`.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_FRAME_QUEUE_H
#define CUELIGHT_ENGINE_OUTPUT_FRAME_QUEUE_H

#include "engine/pipeline/bus_pipeline.h"

struct frame_queue;

/* Returns a queue to release with `frame_queue_free`, or NULL with `error` set. */
struct frame_queue *frame_queue_new(size_t chip_count, struct error *error);

/* Accepts NULL. */
void frame_queue_free(struct frame_queue *queue);

/*
 * Makes every wait on the queue fail from now on, so that a blackout does not wait for a slow
 * window. The pipeline may then be in use until `frame_queue_free`.
 */
void frame_queue_interrupt(struct frame_queue *queue);

/* Empties the queue, and waits until its thread has stopped using the pipeline. */
bool frame_queue_stop(struct frame_queue *queue, struct error *error);

/* Starts filling a stopped queue from a pipeline that has just been started at `frame`. With
 * `starts_slowly`, it works only a few frames ahead at first, since the plan may soon be discarded.
 */
void frame_queue_start(struct frame_queue *queue, struct bus_pipeline *pipeline, int64_t frame,
                       int64_t last_frame, bool starts_slowly);

/*
 * Returns true if `frame` is not yet taken, and is within the queue's capacity of the next one. The
 * answer does not depend on thread timing.
 */
bool frame_queue_reaches(const struct frame_queue *queue, int64_t frame);

/*
 * Waits for a frame that `frame_queue_reaches` accepts, and drops those before it. Sets `is_next`
 * if none were dropped. The queue owns the frame's data, which is valid until the next take or
 * stop.
 */
bool frame_queue_take(struct frame_queue *queue, int64_t number, struct encoded_frame *frame,
                      bool *is_next, struct error *error);

#endif
