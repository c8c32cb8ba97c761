/*
 * Triggers and pixels on their way to another thread. A continuous value replaces the one before it
 * if nothing has come between, so a fast sender does not fill the queue. The caller does the
 * locking.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_REQUEST_QUEUE_H
#define CUELIGHT_ENGINE_CONTROL_REQUEST_QUEUE_H

#include "engine/control/dispatcher.h"

enum { MAX_QUEUED_REQUESTS = 4096, MAX_QUEUED_PIXEL_BYTES = 32 << 20 };

struct request {
    struct short_string text; /* a trigger, or the target of the pixels */
    enum trigger_kind kind;   /* TRIGGER_KIND_COUNT for pixels */
    int priority;
    struct pixel_data pixels; /* owns its bytes */
};

/* A zeroed queue is empty. */
struct request_queue {
    ARRAY_OF(struct request) requests;
    size_t pixel_bytes;
};

/* Both copy the request. `text` must be the text of `trigger`. The key of pixels is their target.
 */
bool request_queue_add_trigger(struct request_queue *queue, const char *text,
                               const struct trigger *trigger, struct error *error);
bool request_queue_add_pixels(struct request_queue *queue, const struct pixel_update *update,
                              struct error *error);

/* Runs the requests in order, unless `dispatcher` is NULL, and leaves the queue zeroed. */
void request_queue_drain(struct request_queue *queue, struct dispatcher *dispatcher);

#endif
