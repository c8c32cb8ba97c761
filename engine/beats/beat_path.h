/* Finds the sequence of beats that best fits the activations while keeping a steady tempo. */
#ifndef CUELIGHT_ENGINE_BEATS_BEAT_PATH_H
#define CUELIGHT_ENGINE_BEATS_BEAT_PATH_H

#include "engine/beats/beats.h"
#include "engine/beats/network.h"

/*
 * Adds times to the zeroed `beats`, from one end of the activations to the other.
 * Returns false if memory runs out.
 */
bool beat_path_find(const struct activations *activations, struct beats *beats);

#endif
