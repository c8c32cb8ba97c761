/* Tolerance: any level within the format's margin will do, so a slow fade is written less often. */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_TOLERANCE_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_TOLERANCE_H

#include "engine/encode/plan/plan.h"

void tolerance_apply(struct plan *plan);

#endif
