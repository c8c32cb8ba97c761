/*
 * Preloading: what cannot be seen yet is written early. The set-up takes all of that which it
 * can, and the levels of a busy frame move to the quietest frame in which they were hidden.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_PRELOAD_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_PRELOAD_H

#include "engine/encode/plan/plan.h"

void preload_apply(struct plan *plan);

#endif
