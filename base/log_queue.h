/* A thread-safe queue that holds log messages until one thread delivers them. */
#ifndef CUELIGHT_BASE_LOG_QUEUE_H
#define CUELIGHT_BASE_LOG_QUEUE_H

#include <pthread.h>

#include "base/log.h"

enum { LOG_QUEUE_SIZE = 64 }; /* when full, the oldest message is dropped */

struct log_queue {
    pthread_mutex_t lock;
    char messages[LOG_QUEUE_SIZE][MAX_MESSAGE_SIZE];
    size_t first, count;
};

/* Initialises the queue and returns a sink that appends to it. There is nothing to close. */
struct log_sink log_queue_open(struct log_queue *log_queue);

/* Removes every queued message and passes it to `log_sink`, oldest first. */
void log_queue_deliver(struct log_queue *log_queue, const struct log_sink *log_sink);

#endif
