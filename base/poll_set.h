/* Waits for input on several files, or for a time. */
#ifndef CUELIGHT_BASE_POLL_SET_H
#define CUELIGHT_BASE_POLL_SET_H

#include <poll.h>

#include "base/udp.h"

/* Start it zeroed; the owner frees `files`. */
struct poll_set {
    ARRAY_OF(struct pollfd) files;
    int64_t woke_us;
};

/* Both are false when memory runs out. */
bool poll_set_add(struct poll_set *poll_set, int descriptor);
bool poll_set_add_listener(struct poll_set *poll_set, const struct udp_listener *listener);

void poll_set_remove(struct poll_set *poll_set, int descriptor);

/* Until a time of the monotonic clock, or a signal. It wakes at most once a millisecond, so that a
 * flood is no spin. */
void poll_set_wait(struct poll_set *poll_set, int64_t until_us);

#endif
