/* The constant tempo that fits a track's beats best. */
#ifndef CUELIGHT_ENGINE_BEATS_STEADY_GRID_H
#define CUELIGHT_ENGINE_BEATS_STEADY_GRID_H

#include "engine/beats/beats.h"

struct steady_grid {
    double first_s; /* the grid's beat that is nearest the track's first, and not negative */
    double period_s;
};

/* Requires at least two beats. */
struct steady_grid steady_grid_fit(const struct beats *beats);

#endif
