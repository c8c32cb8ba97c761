#include "base/clock.h"

#include <errno.h>

static int64_t now_us(const struct clock *clock)
{
    (void)clock;
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now); /* cannot fail for this clock */
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void sleep_until(const struct clock *clock, int64_t time_us)
{
    (void)clock;
    struct timespec deadline = timespec_of(time_us);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR) {
    }
}

const struct clock monotonic_clock = {now_us, sleep_until};
