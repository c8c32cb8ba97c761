#include "engine/control/rate_limiter.h"

#include <sys/param.h>

#include "base/text.h"

enum { COST_US = 50000, BURST_US = 1000000, QUIET_US = 60000000 };

bool rate_limiter_allows(struct rate_limiter *limiter, int64_t now_us)
{
    bool admits = limiter->paid_until_us < now_us + BURST_US;
    limiter->paid_until_us =
        admits ? MAX(limiter->paid_until_us, now_us) + COST_US : limiter->paid_until_us;
    limiter->flooded += !admits;
    return admits;
}

void rate_limiter_report(struct rate_limiter *limiter, uint64_t overflows, int64_t now_us,
                         const struct log_sink *log_sink)
{
    uint64_t all = limiter->malformed + limiter->refused + limiter->flooded + overflows;
    if (all > limiter->told && now_us >= limiter->quiet_until_us) {
        log_message(log_sink, "Packets dropped so far: %s malformed, %s refused, %s in floods",
                    format_count(limiter->malformed).text, format_count(limiter->refused).text,
                    format_count(limiter->flooded + overflows).text);
        limiter->told = all;
        limiter->quiet_until_us = MIN(now_us, INT64_MAX - QUIET_US) + QUIET_US;
    }
}
