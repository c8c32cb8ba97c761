/* Compares the hardware of two rigs. */
#ifndef CUELIGHT_ENGINE_RIG_RIG_MATCH_H
#define CUELIGHT_ENGINE_RIG_RIG_MATCH_H

#include "engine/rig/rig.h"

/*
 * Returns true if the rigs have the same buses, pins, chips and currents, in the same order. Names
 * and fixtures may differ.
 */
bool rigs_have_same_wiring(const struct rig *a, const struct rig *b);

#endif
