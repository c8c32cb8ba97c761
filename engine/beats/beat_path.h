/* Finds the sequence of beats that best fits the onsets while keeping a steady tempo. */
#ifndef CUELIGHT_ENGINE_BEATS_BEAT_PATH_H
#define CUELIGHT_ENGINE_BEATS_BEAT_PATH_H

#include "engine/beats/onsets.h"

/*
 * Sets the beats' rows in the zeroed array `is_beat`. `periods` holds the estimated beat period for
 * each second. Returns false if memory runs out.
 */
bool beat_path_find(const struct onsets *onsets, const float *periods, bool *is_beat);

#endif
