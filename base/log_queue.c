#include "base/log_queue.h"

static void drop_oldest(struct log_queue *log_queue)
{
    log_queue->first = (log_queue->first + 1) % LOG_QUEUE_SIZE;
    log_queue->count--;
}

static void post(void *context, const char *message)
{
    struct log_queue *log_queue = context;
    pthread_mutex_lock(&log_queue->lock);
    if (log_queue->count == LOG_QUEUE_SIZE) {
        drop_oldest(log_queue);
    }
    error_set(&log_queue->message[(log_queue->first + log_queue->count++) % LOG_QUEUE_SIZE], "%s",
              message);
    pthread_mutex_unlock(&log_queue->lock);
}

struct log_sink log_queue_open(struct log_queue *log_queue)
{
    log_queue->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    log_queue->first = log_queue->count = 0;
    return (struct log_sink){post, log_queue};
}

static bool take(struct log_queue *log_queue, struct error *message)
{
    pthread_mutex_lock(&log_queue->lock);
    bool has_message = log_queue->count > 0;
    if (has_message) {
        *message = log_queue->message[log_queue->first];
        drop_oldest(log_queue);
    }
    pthread_mutex_unlock(&log_queue->lock);
    return has_message;
}

void log_queue_deliver(struct log_queue *log_queue, const struct log_sink *log_sink)
{
    for (struct error message; take(log_queue, &message);) {
        log_sink->write_message(log_sink->context, message.message);
    }
}
