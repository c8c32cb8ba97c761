/* Blinkers: a free blink that has booked one of its chip's blinkers needs no traffic as it runs. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINKERS_H

#include "engine/encode/plan/plan.h"
#include "engine/encode/tactics/blink_allocation.h"

void blinkers_apply(struct plan *plan, const struct allocations *allocations);

#endif
