/* Estimates the beat period for each second of a track. */
#ifndef CUELIGHT_ENGINE_BEATS_BEAT_PERIOD_H
#define CUELIGHT_ENGINE_BEATS_BEAT_PERIOD_H

#include "engine/beats/onsets.h"

enum { MIN_BEAT_PERIOD = 26, MAX_BEAT_PERIOD = 150 }; /* in rows: 230 and 40 bpm */

/*
 * Returns the period in rows for each second, including a final partial one. The caller frees the
 * array. Returns NULL if memory runs out.
 */
float *beat_period_estimate(const struct onsets *onsets);

#endif
