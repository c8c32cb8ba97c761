/* The frames and the bus for which blinkers and breathers are allocated. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_ALLOCATION_SCOPE_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_ALLOCATION_SCOPE_H

#include <stdatomic.h>

#include "engine/encode/plan/plan.h"
#include "engine/encode/plan/report.h"

struct allocation_scope {
    struct channel_source *source;
    const struct bus *bus;
    int64_t first_frame, end_frame;
    unsigned tactics;          /* without TACTIC_BLINKERS, hints are reported but not allocated */
    bool may_sample;           /* judge a long blink by a few samples */
    const atomic_bool *cancel; /* or NULL */
    const struct plan *plan;   /* has what the chips hold now; or NULL */
};

static inline bool allocation_is_cancelled(const struct allocation_scope *scope)
{
    return scope->cancel && *scope->cancel;
}

#endif
