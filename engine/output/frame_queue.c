#include "engine/output/frame_queue.h"

#include <string.h>

#include "base/thread.h"

#define INTERRUPTED "playback was stopped"

enum { MAX_SLOTS = 64, MAX_QUEUED_STATES = 4096 };

struct slot {
    struct encoded_frame frame;
    struct bytes data; /* its states, and then its traffic */
};

struct frame_queue {
    size_t chip_count;
    int64_t capacity;
    int64_t next_to_take; /* only the calling thread uses this */
    pthread_t thread;
    struct slot slots[MAX_SLOTS]; /* a ring, indexed by frame */

    struct monitor monitor;        /* guards all below */
    struct bus_pipeline *pipeline; /* NULL while stopped */
    int64_t oldest;                /* the first frame that must not be overwritten */
    int64_t next_to_fill, first_frame, last_frame;
    bool starts_slowly;
    bool is_filling; /* the thread is using the pipeline, outside the lock */
    bool is_interrupted, is_closing, failed;
    struct error error;
};

static struct slot *slot_of(struct frame_queue *queue, int64_t frame)
{
    return &queue->slots[(frame - FRAME_OF_SETUP) % queue->capacity];
}

static bool fill_slot(struct slot *slot, struct bus_pipeline *pipeline, size_t chip_count,
                      struct error *error)
{
    struct encoded_frame *frame = &slot->frame;
    size_t states_size = chip_count * sizeof *frame->states;
    if (!bus_pipeline_next(pipeline, frame, error)) {
        return false;
    }
    slot->data.size = 0;
    bytes_append(&slot->data, frame->states, states_size);
    bytes_append(&slot->data, frame->traffic.data, frame->traffic.size);
    if (slot->data.failed) {
        return FAIL_NO_MEMORY(error);
    }
    frame->states = (const struct chip_state *)slot->data.data;
    frame->traffic.data = slot->data.data + states_size;
    return true;
}

static int64_t wanted_depth(const struct frame_queue *queue)
{
    return queue->starts_slowly ? MIN(queue->capacity, 2 + (queue->oldest - queue->first_frame) / 2)
                                : queue->capacity;
}

static bool has_work(const struct frame_queue *queue)
{
    return queue->pipeline && !queue->failed && !queue->is_interrupted &&
           queue->next_to_fill <= queue->last_frame &&
           queue->next_to_fill < queue->oldest + wanted_depth(queue);
}

static void *fill_queue(void *context)
{
    struct frame_queue *queue = context;
    struct error error;
    monitor_lock(&queue->monitor);
    while (!queue->is_closing) {
        if (!has_work(queue)) {
            monitor_wait(&queue->monitor);
            continue;
        }
        struct bus_pipeline *pipeline = queue->pipeline;
        struct slot *slot = slot_of(queue, queue->next_to_fill);
        queue->is_filling = true;
        monitor_unlock(&queue->monitor);
        bool filled = fill_slot(slot, pipeline, queue->chip_count, &error);
        monitor_lock(&queue->monitor);
        queue->is_filling = false;
        queue->next_to_fill += filled;
        if (!filled) {
            queue->failed = true;
            queue->error = error;
        }
        monitor_wake_all(&queue->monitor);
    }
    monitor_unlock(&queue->monitor);
    return NULL;
}

struct frame_queue *frame_queue_new(size_t chip_count, struct error *error)
{
    struct frame_queue *queue = calloc(1, sizeof *queue);
    if (!queue || !monitor_init(&queue->monitor)) {
        free(queue);
        error_set(error, "out of memory");
        return NULL;
    }
    queue->chip_count = chip_count;
    queue->capacity = (int64_t)MIN(MAX_SLOTS, MAX_QUEUED_STATES / MAX(1, chip_count));
    queue->next_to_take = INT64_MAX;
    if (!thread_start(&queue->thread, fill_queue, queue, error)) {
        monitor_destroy(&queue->monitor);
        free(queue);
        return NULL;
    }
    return queue;
}

void frame_queue_free(struct frame_queue *queue)
{
    if (!queue) {
        return;
    }
    monitor_lock(&queue->monitor);
    queue->is_closing = true;
    monitor_wake_all(&queue->monitor);
    monitor_unlock(&queue->monitor);
    pthread_join(queue->thread, NULL);
    monitor_destroy(&queue->monitor);
    for (size_t i = 0; i < COUNT_OF(queue->slots); i++) {
        bytes_free(&queue->slots[i].data);
    }
    free(queue);
}

void frame_queue_interrupt(struct frame_queue *queue)
{
    monitor_lock(&queue->monitor);
    queue->is_interrupted = true;
    monitor_wake_all(&queue->monitor);
    monitor_unlock(&queue->monitor);
}

bool frame_queue_stop(struct frame_queue *queue, struct error *error)
{
    queue->next_to_take = INT64_MAX;
    monitor_lock(&queue->monitor);
    queue->pipeline = NULL;
    while (queue->is_filling && !queue->is_interrupted) {
        monitor_wait(&queue->monitor);
    }
    bool is_stopped = !queue->is_filling || FAIL(error, INTERRUPTED);
    monitor_unlock(&queue->monitor);
    return is_stopped;
}

void frame_queue_start(struct frame_queue *queue, struct bus_pipeline *pipeline, int64_t frame,
                       int64_t last_frame, bool starts_slowly)
{
    queue->next_to_take = frame;
    monitor_lock(&queue->monitor);
    queue->pipeline = pipeline;
    queue->oldest = queue->next_to_fill = queue->first_frame = frame;
    queue->starts_slowly = starts_slowly;
    queue->last_frame = last_frame;
    monitor_wake_all(&queue->monitor);
    monitor_unlock(&queue->monitor);
}

bool frame_queue_reaches(const struct frame_queue *queue, int64_t frame)
{
    return frame >= queue->next_to_take && frame - queue->next_to_take < queue->capacity;
}

bool frame_queue_take(struct frame_queue *queue, int64_t number, struct encoded_frame *frame,
                      bool *is_next, struct error *error)
{
    *is_next = number == queue->next_to_take;
    queue->next_to_take = number + 1;
    monitor_lock(&queue->monitor);
    queue->oldest = number;
    /* Refilling in bursts costs far fewer wake-ups than refilling after every frame. */
    if (queue->next_to_fill - number <= wanted_depth(queue) * 3 / 4) {
        monitor_wake_all(&queue->monitor);
    }
    while (queue->next_to_fill <= number && !queue->failed && !queue->is_interrupted) {
        monitor_wait(&queue->monitor);
    }
    bool is_ready = queue->next_to_fill > number ||
                    FAIL(error, "%s", queue->failed ? queue->error.message : INTERRUPTED);
    monitor_unlock(&queue->monitor);
    if (is_ready) {
        *frame = slot_of(queue, number)->frame;
    }
    return is_ready;
}
