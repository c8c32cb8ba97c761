#include "engine/encode/plan/tactic.h"

const char *tactic_name(enum tactic tactic)
{
    static const char *const names[TACTIC_COUNT] = {
        "tolerance", "blinkers",  "group-dimming", "switching",
        "preload",   "roll-over", "write-all",     "broadcast",
    };
    return names[tactic];
}
