/* The blinkers tactic: a free-running blink on one of its chip's blinkers needs no traffic. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H

#include "engine/encode/plan/plan.h"
#include "engine/encode/tactics/blink_allocation.h"

/* Programs each allocated blinker in the plan, and switches its channels to it. */
void blinkers_apply(struct plan *plan, const struct allocations *allocations);

#endif
