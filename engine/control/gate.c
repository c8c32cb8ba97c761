#include "engine/control/gate.h"

#include <sys/param.h>

#include "base/text.h"

enum { COST_US = 50000, BURST_US = 1000000, QUIET_US = 60000000 };

bool gate_admits(struct gate *gate, int64_t now_us)
{
    bool admits = gate->paid_until_us < now_us + BURST_US;
    gate->paid_until_us = admits ? MAX(gate->paid_until_us, now_us) + COST_US : gate->paid_until_us;
    gate->flooded += !admits;
    return admits;
}

void gate_report(struct gate *gate, uint64_t overflows, int64_t now_us,
                 const struct listener *listener)
{
    uint64_t all = gate->malformed + gate->refused + gate->flooded + overflows;
    if (all > gate->told && now_us >= gate->quiet_until_us) {
        listener_tell(listener, "Packets dropped so far: %s malformed, %s refused, %s in floods",
                      phrase_count(gate->malformed).text, phrase_count(gate->refused).text,
                      phrase_count(gate->flooded + overflows).text);
        gate->told = all;
        gate->quiet_until_us = MIN(now_us, INT64_MAX - QUIET_US) + QUIET_US;
    }
}
