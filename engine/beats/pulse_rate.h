/* The rough time between beats, second by second. */
#ifndef CUELIGHT_ENGINE_BEATS_PULSE_RATE_H
#define CUELIGHT_ENGINE_BEATS_PULSE_RATE_H

#include "engine/beats/onsets.h"

enum { SHORTEST_PERIOD = 26, LONGEST_PERIOD = 150 }; /* in rows: 230 and 40 beats a minute */

/* A period in rows for each second that has begun, to be freed. NULL when memory runs out. */
float *pulse_rate_track(const struct onsets *onsets);

#endif
