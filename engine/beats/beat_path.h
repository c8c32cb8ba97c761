/* The run of beats that best fits the onsets while keeping an even pace. */
#ifndef CUELIGHT_ENGINE_BEATS_BEAT_PATH_H
#define CUELIGHT_ENGINE_BEATS_BEAT_PATH_H

#include "engine/beats/onsets.h"

/* Sets `is_beat` for each row. `periods` has one for each second. False when memory runs out. */
bool beat_path_find(const struct onsets *onsets, const float *periods, bool *is_beat);

#endif
