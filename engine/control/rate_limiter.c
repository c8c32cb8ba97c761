#include "engine/control/rate_limiter.h"

#include <sys/param.h>

#include "base/text.h"

enum { BURST_US = 1000000, REPORT_INTERVAL_US = 60000000 };

/* A leaky bucket: each allowed call adds to it, and it drains in real time. */
bool rate_limiter_allows(struct rate_limiter *limiter, enum limited_request request, int64_t now_us)
{
    int64_t cost_us =
        BURST_US / (request == REQUEST_START ? MAX_STARTS_PER_S : MAX_SYNC_JUMPS_PER_S);
    int64_t *empty_us = &limiter->bucket_empty_us[request];
    bool allowed = *empty_us < now_us + BURST_US;
    *empty_us = allowed ? MAX(*empty_us, now_us) + cost_us : *empty_us;
    limiter->flooded += !allowed;
    return allowed;
}

void rate_limiter_report(struct rate_limiter *limiter, uint64_t overflows, int64_t now_us,
                         const struct log_sink *log_sink)
{
    uint64_t total = limiter->malformed + limiter->refused + limiter->flooded + overflows;
    if (total > limiter->reported_total && now_us >= limiter->quiet_until_us) {
        log_message(log_sink, "Packets dropped so far: %s malformed, %s refused, %s in floods",
                    format_count(limiter->malformed).text, format_count(limiter->refused).text,
                    format_count(limiter->flooded + overflows).text);
        limiter->reported_total = total;
        limiter->quiet_until_us = MIN(now_us, INT64_MAX - REPORT_INTERVAL_US) + REPORT_INTERVAL_US;
    }
}
