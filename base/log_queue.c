#include "base/log_queue.h"

#include <stdio.h>
#include <string.h>

static void drop_oldest(struct log_queue *log_queue)
{
    log_queue->first = (log_queue->first + 1) % LOG_QUEUE_SIZE;
    log_queue->count--;
}

static void enqueue(void *context, const char *message)
{
    struct log_queue *log_queue = context;
    pthread_mutex_lock(&log_queue->lock);
    if (log_queue->count == LOG_QUEUE_SIZE) {
        drop_oldest(log_queue);
    }
    size_t last = (log_queue->first + log_queue->count++) % LOG_QUEUE_SIZE;
    snprintf(log_queue->messages[last], MAX_MESSAGE_SIZE, "%s", message);
    pthread_mutex_unlock(&log_queue->lock);
}

struct log_sink log_queue_open(struct log_queue *log_queue)
{
    log_queue->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    log_queue->first = log_queue->count = 0;
    return (struct log_sink){enqueue, log_queue};
}

static bool dequeue(struct log_queue *log_queue, char message[MAX_MESSAGE_SIZE])
{
    pthread_mutex_lock(&log_queue->lock);
    bool has_message = log_queue->count > 0;
    if (has_message) {
        memcpy(message, log_queue->messages[log_queue->first], MAX_MESSAGE_SIZE);
        drop_oldest(log_queue);
    }
    pthread_mutex_unlock(&log_queue->lock);
    return has_message;
}

void log_queue_deliver(struct log_queue *log_queue, const struct log_sink *log_sink)
{
    for (char message[MAX_MESSAGE_SIZE]; dequeue(log_queue, message);) {
        log_sink->write_message(log_sink->context, message);
    }
}
