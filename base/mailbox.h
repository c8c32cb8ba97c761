/* Keeps news from several threads until one of them passes it on. */
#ifndef CUELIGHT_BASE_MAILBOX_H
#define CUELIGHT_BASE_MAILBOX_H

#include <pthread.h>

#include "base/listener.h"

enum { MAILBOX_SIZE = 64 }; /* when it is full, the oldest news is dropped */

struct mailbox {
    pthread_mutex_t lock;
    struct error news[MAILBOX_SIZE];
    size_t first, count;
};

/* Empties it, and returns the listener that fills it. It needs no closing. */
struct listener mailbox_open(struct mailbox *mailbox);

void mailbox_deliver(struct mailbox *mailbox, const struct listener *listener);

#endif
