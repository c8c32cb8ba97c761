/* A time source. Code receives it as a parameter so that tests can supply a fake one. */
#ifndef CUELIGHT_BASE_CLOCK_H
#define CUELIGHT_BASE_CLOCK_H

#include <stdint.h>
#include <time.h>

#define NEVER INT64_MAX

struct clock {
    int64_t (*now_us)(const struct clock *clock);
    void (*sleep_until)(const struct clock *clock, int64_t time_us);
};

/* CLOCK_MONOTONIC. A signal does not shorten its sleeps. */
extern const struct clock monotonic_clock;

static inline int64_t clock_now_us(const struct clock *clock)
{
    return clock->now_us(clock);
}

static inline void clock_sleep_us(const struct clock *clock, int64_t length_us)
{
    clock->sleep_until(clock, clock_now_us(clock) + length_us);
}

static inline struct timespec timespec_of(int64_t time_us)
{
    return (struct timespec){(time_t)(time_us / 1000000), (long)(time_us % 1000000 * 1000)};
}

#endif
