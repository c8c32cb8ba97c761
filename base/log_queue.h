/* Keeps news from several threads until one of them passes it on. */
#ifndef CUELIGHT_BASE_LOG_QUEUE_H
#define CUELIGHT_BASE_LOG_QUEUE_H

#include <pthread.h>

#include "base/log.h"

enum { LOG_QUEUE_SIZE = 64 }; /* when it is full, the oldest news is dropped */

struct log_queue {
    pthread_mutex_t lock;
    struct error message[LOG_QUEUE_SIZE];
    size_t first, count;
};

/* Empties it, and returns the listener that fills it. It needs no closing. */
struct log_sink log_queue_open(struct log_queue *log_queue);

void log_queue_deliver(struct log_queue *log_queue, const struct log_sink *log_sink);

#endif
