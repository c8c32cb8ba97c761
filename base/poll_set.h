/* Waits for input on several file descriptors, with a deadline. */
#ifndef CUELIGHT_BASE_POLL_SET_H
#define CUELIGHT_BASE_POLL_SET_H

#include <poll.h>

#include "base/udp.h"

/* A zeroed set is empty. The owner frees `files.items`. */
struct poll_set {
    ARRAY_OF(struct pollfd) files;
    int64_t woke_us;
};

/* Both return false if memory runs out. The set does not own the descriptors, and ignores -1. */
bool poll_set_add(struct poll_set *poll_set, int descriptor);
bool poll_set_add_listener(struct poll_set *poll_set, const struct udp_listener *listener);

void poll_set_remove(struct poll_set *poll_set, int descriptor);

/* Removes a descriptor, closes it, and sets it to -1. Does nothing if it is -1 already. */
void poll_set_close(struct poll_set *poll_set, int *descriptor);

/*
 * Waits for input, a signal, or `until_us` on the monotonic clock. It returns at most once a
 * millisecond, so that a flood of packets cannot cause a busy loop.
 */
void poll_set_wait(struct poll_set *poll_set, int64_t until_us);

#endif
