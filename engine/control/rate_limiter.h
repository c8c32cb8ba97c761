/* What stands between the network and a show: a limit on the rate, and a count of what was
 * dropped. */
#ifndef CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H
#define CUELIGHT_ENGINE_CONTROL_RATE_LIMITER_H

#include <stdint.h>

#include "base/log.h"

/* Start it zeroed. */
struct rate_limiter {
    uint64_t malformed, refused, flooded;
    uint64_t told;
    int64_t quiet_until_us, paid_until_us;
};

/* Lets twenty a second through, after a burst of as many. It counts the others. */
bool rate_limiter_allows(struct rate_limiter *limiter, int64_t now_us);

/* Tells the counts where they have risen: at most once a minute, or with INT64_MAX as the time, at
 * once. */
void rate_limiter_report(struct rate_limiter *limiter, uint64_t overflows, int64_t now_us,
                         const struct log_sink *log_sink);

#endif
