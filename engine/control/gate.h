/* What stands between the network and a show: a limit on the rate, and a count of what was
 * dropped. */
#ifndef CUELIGHT_ENGINE_CONTROL_GATE_H
#define CUELIGHT_ENGINE_CONTROL_GATE_H

#include <stdint.h>

#include "base/listener.h"

/* Start it zeroed. */
struct gate {
    uint64_t malformed, refused, flooded;
    uint64_t told;
    int64_t quiet_until_us, paid_until_us;
};

/* Lets twenty a second through, after a burst of as many. It counts the others. */
bool gate_admits(struct gate *gate, int64_t now_us);

/* Tells the counts where they have risen: at most once a minute, or with INT64_MAX as the time, at
 * once. */
void gate_report(struct gate *gate, uint64_t overflows, int64_t now_us,
                 const struct listener *listener);

#endif
