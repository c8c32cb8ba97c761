/*
 * The preload tactic: registers that do not yet affect the output are written early. The setup
 * loads as many as it can, and a busy frame's levels move to the quietest frame in which they were
 * hidden.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_PRELOAD_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_PRELOAD_H

#include "engine/encode/plan/plan.h"

void preload_apply(struct plan *plan);

#endif
