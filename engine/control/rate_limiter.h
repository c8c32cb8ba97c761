/* Limits the rate of triggers from the network, and counts dropped packets. */
#ifndef CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H
#define CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H

#include <stdint.h>

#include "base/log.h"

/* Initialise to zero. */
struct rate_limiter {
    uint64_t malformed, refused, flooded;
    uint64_t reported_total;
    int64_t quiet_until_us, bucket_empty_us;
};

/*
 * Allows 20 calls per second, with bursts of up to 20. Otherwise counts a drop and returns false.
 */
bool rate_limiter_allows(struct rate_limiter *limiter, int64_t now_us);

/*
 * Logs the drop counts if they have increased, at most once a minute. Pass INT64_MAX as `now_us` to
 * log without waiting.
 */
void rate_limiter_report(struct rate_limiter *limiter, uint64_t overflows, int64_t now_us,
                         const struct log_sink *log_sink);

#endif
