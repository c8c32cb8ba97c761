#include "engine/control/request_queue.h"

#include <stdlib.h>
#include <string.h>

static bool fail_full(struct error *error)
{
    return FAIL(error, "%d requests are waiting, or %d MB of pixels; send fewer",
                MAX_QUEUED_REQUESTS, MAX_QUEUED_PIXEL_BYTES >> 20);
}

bool request_queue_add_trigger(struct request_queue *queue, const char *text,
                               const struct trigger *trigger, struct error *error)
{
    struct request request = {.text = format_text("%s", text), .kind = trigger->kind};
    struct request *items = queue->requests.items;
    size_t count = queue->requests.count;
    if (count > 0 && items[count - 1].kind == trigger->kind &&
        (trigger_is_continuous(trigger->kind) ||
         (trigger_turns_off(trigger) && strcmp(items[count - 1].text.text, text) == 0))) {
        items[count - 1] = request;
        return true;
    }
    if (count >= MAX_QUEUED_REQUESTS && !trigger_turns_off(trigger)) {
        return fail_full(error);
    }
    return ARRAY_PUSH(&queue->requests, request) || FAIL_NO_MEMORY(error);
}

/* Returns the last request for the same pixels, if only pixels of other targets follow it. */
static struct request *find_same_pixels(const struct request_queue *queue,
                                        const struct pixel_update *update)
{
    for (size_t i = queue->requests.count;
         i-- > 0 && queue->requests.items[i].kind == TRIGGER_KIND_COUNT;) {
        struct request *request = &queue->requests.items[i];
        if (strcmp(request->text.text, update->target) == 0) {
            bool is_same = request->priority == update->priority &&
                           request->pixels.size == update->data.size &&
                           request->pixels.first_pixel == update->data.first_pixel;
            return is_same ? request : NULL;
        }
    }
    return NULL;
}

bool request_queue_add_pixels(struct request_queue *queue, const struct pixel_update *update,
                              struct error *error)
{
    size_t size = update->data.size;
    const struct request *same = find_same_pixels(queue, update);
    if (same) {
        memcpy((uint8_t *)same->pixels.bytes, update->data.bytes, size);
        return true;
    }
    if (queue->requests.count >= MAX_QUEUED_REQUESTS ||
        queue->pixel_bytes + size > MAX_QUEUED_PIXEL_BYTES) {
        return fail_full(error);
    }
    uint8_t *bytes = array_new(size, 1);
    struct request request = {format_text("%s", update->target), TRIGGER_KIND_COUNT,
                              update->priority, update->data};
    request.pixels.bytes = bytes;
    if (!bytes || !ARRAY_PUSH(&queue->requests, request)) {
        free(bytes);
        return FAIL_NO_MEMORY(error);
    }
    memcpy(bytes, update->data.bytes, size);
    queue->pixel_bytes += size;
    return true;
}

void request_queue_drain(struct request_queue *queue, struct dispatcher *dispatcher)
{
    for (size_t i = 0; i < queue->requests.count; i++) {
        const struct request *request = &queue->requests.items[i];
        const char *text = request->text.text;
        if (dispatcher && request->kind == TRIGGER_KIND_COUNT) {
            dispatch_pixels(dispatcher,
                            &(struct pixel_update){text, request->priority, text, request->pixels},
                            FROM_HERE);
        } else if (dispatcher) {
            dispatch_trigger(dispatcher, text, FROM_HERE);
        }
        free((uint8_t *)request->pixels.bytes);
    }
    free(queue->requests.items);
    *queue = (struct request_queue){0};
}
