#include "base/watch.h"

#include "base/clock.h"

enum { SHORTEST_TURN_US = 1000 };

bool watch_add(struct watch *watch, int descriptor)
{
    return ARRAY_PUSH(&watch->files, ((struct pollfd){.fd = descriptor, .events = POLLIN}));
}

bool watch_add_listener(struct watch *watch, const struct udp_listener *listener)
{
    bool added = true;
    for (size_t i = 0; added && i < listener->sockets.count; i++) {
        added = watch_add(watch, listener->sockets.items[i]);
    }
    return added;
}

void watch_remove(struct watch *watch, int descriptor)
{
    for (size_t i = 0; i < watch->files.count; i++) {
        watch->files.items[i].fd =
            watch->files.items[i].fd == descriptor ? -1 : watch->files.items[i].fd;
    }
}

void watch_wait(struct watch *watch, int64_t until_us)
{
    monotonic_clock.sleep_until(&monotonic_clock, MIN(until_us, watch->woke_us + SHORTEST_TURN_US));
    int64_t left_us = until_us - clock_now_us(&monotonic_clock);
    struct timespec left = timespec_of(MAX(0, left_us));
    (void)ppoll(watch->files.items, watch->files.count, &left,
                NULL); /* a failure is an early turn */
    watch->woke_us = clock_now_us(&monotonic_clock);
}
