/* A value that moves in a straight line between two times, and is constant outside them. */
#ifndef CUELIGHT_BASE_LINEAR_RAMP_H
#define CUELIGHT_BASE_LINEAR_RAMP_H

#include <stdint.h>

struct linear_ramp {
    int64_t start_us, end_us;
    double from, to;
};

/* Returns how far the ramp has come, from 0 to 1. */
static inline double linear_ramp_progress(const struct linear_ramp *ramp, int64_t time_us)
{
    if (time_us >= ramp->end_us || time_us <= ramp->start_us) {
        return time_us >= ramp->end_us;
    }
    return (double)(time_us - ramp->start_us) / (double)(ramp->end_us - ramp->start_us);
}

static inline double linear_ramp_at(const struct linear_ramp *ramp, int64_t time_us)
{
    double progress = linear_ramp_progress(ramp, time_us);
    return progress < 1 ? ramp->from + (ramp->to - ramp->from) * progress : ramp->to;
}

#endif
