/* Waits for input on several files, or for a time. */
#ifndef CUELIGHT_BASE_WATCH_H
#define CUELIGHT_BASE_WATCH_H

#include <poll.h>

#include "base/udp.h"

/* Start it zeroed; the owner frees `files`. */
struct watch {
    ARRAY_OF(struct pollfd) files;
    int64_t woke_us;
};

/* Both are false when memory runs out. */
bool watch_add(struct watch *watch, int descriptor);
bool watch_add_listener(struct watch *watch, const struct udp_listener *listener);

void watch_remove(struct watch *watch, int descriptor);

/* Until a time of the monotonic clock, or a signal. It wakes at most once a millisecond, so that a
 * flood is no spin. */
void watch_wait(struct watch *watch, int64_t until_us);

#endif
