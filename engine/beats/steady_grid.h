/* The constant tempo that fits a track's beats best. Each function requires two beats or more. */
#ifndef CUELIGHT_ENGINE_BEATS_STEADY_GRID_H
#define CUELIGHT_ENGINE_BEATS_STEADY_GRID_H

#include "engine/beats/beats.h"

struct steady_grid {
    double first_s; /* the grid's beat that is nearest the track's first, and not negative */
    double period_s;
};

/* Returns the interval between beats that most of the track has. */
double typical_beat_period_s(const struct beats *beats);

/*
 * Finds the grid of half beats that most beats lie on, and returns those of its points that the
 * majority chose. So passages on the offbeat, or at double the tempo, do not disturb it.
 */
struct steady_grid steady_grid_fit(const struct beats *beats);

/* Returns how long after the nearest half beat a time is. */
double steady_grid_error_s(const struct steady_grid *grid, int64_t time_us);

/* Whether a time is close enough to a half beat to count as lying on it. */
bool steady_grid_has(const struct steady_grid *grid, int64_t time_us);

#endif
