/* Chip states made and changed by their light, for what is not compiled: probing, live input and
 * the master. */
#ifndef CUELIGHT_DEVICES_STATE_LEVELS_H
#define CUELIGHT_DEVICES_STATE_LEVELS_H

#include "devices/chip.h"

/* The nearest level of a chip that only holds levels. */
static inline uint16_t level_nearest(const struct level_map *map, float duty)
{
    float level = duty * (float)map->steps + 0.5F;
    return (uint16_t)(int)(level < (float)map->top ? level : (float)map->top);
}

struct chip_state state_dark(const struct chip_setup *setup);

/* Changes a dark state, or one that came from here, to show a duty on each channel. */
void state_show(const struct chip *chip, struct chip_state *state, const float *duties);

/* Scales the light of any state. A chip that cannot dim goes dark only at 0. */
void state_dim(const struct chip *chip, struct chip_state *state, float factor);

#endif
