#include "base/poll_set.h"

#include "base/clock.h"

#include <unistd.h>

enum { MIN_TICK_US = 1000 };

bool poll_set_add(struct poll_set *poll_set, int descriptor)
{
    return descriptor < 0 ||
           ARRAY_PUSH(&poll_set->files, ((struct pollfd){.fd = descriptor, .events = POLLIN}));
}

bool poll_set_add_listener(struct poll_set *poll_set, const struct udp_listener *listener)
{
    bool added = true;
    for (size_t i = 0; added && i < listener->sockets.count; i++) {
        added = poll_set_add(poll_set, listener->sockets.items[i]);
    }
    return added;
}

void poll_set_remove(struct poll_set *poll_set, int descriptor)
{
    for (size_t i = poll_set->files.count; i-- > 0;) {
        if (poll_set->files.items[i].fd == descriptor) {
            poll_set->files.items[i] = poll_set->files.items[--poll_set->files.count];
        }
    }
}

void poll_set_close(struct poll_set *poll_set, int *descriptor)
{
    if (*descriptor >= 0) {
        poll_set_remove(poll_set, *descriptor);
        close(*descriptor);
        *descriptor = -1;
    }
}

void poll_set_wait(struct poll_set *poll_set, int64_t until_us)
{
    monotonic_clock.sleep_until(&monotonic_clock, MIN(until_us, poll_set->woke_us + MIN_TICK_US));
    int64_t left_us = until_us - clock_now_us(&monotonic_clock);
    struct timespec left = timespec_of(MAX(0, left_us));
    /* A failure only ends the wait early. */
    (void)ppoll(poll_set->files.items, poll_set->files.count, &left, NULL);
    poll_set->woke_us = clock_now_us(&monotonic_clock);
}
