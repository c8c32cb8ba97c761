/* Limits the rate of costly requests from the network, and counts dropped packets. */
#ifndef CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H
#define CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H

#include <stdint.h>

#include "base/log.h"

/* A second's worth may come at once. */
enum { MAX_STARTS_PER_S = 1000, MAX_SYNC_JUMPS_PER_S = 20 };

enum limited_request { REQUEST_START, REQUEST_SYNC_JUMP };

/* Initialise to zero. */
struct rate_limiter {
    uint64_t malformed, refused, flooded;
    uint64_t reported_total;
    int64_t quiet_until_us;
    int64_t bucket_empty_us[2]; /* for each kind of request */
};

/* Beyond the limit, counts a drop and returns false. */
bool rate_limiter_allows(struct rate_limiter *limiter, enum limited_request request,
                         int64_t now_us);

/*
 * Logs the drop counts if they have increased, at most once a minute. Pass INT64_MAX as `now_us` to
 * log without waiting.
 */
void rate_limiter_report(struct rate_limiter *limiter, uint64_t overflows, int64_t now_us,
                         const struct log_sink *log_sink);

#endif
