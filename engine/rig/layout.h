/* Computes the positions of pixels on the stage, the size of LEDs, and the extent of targets. */
#ifndef CUELIGHT_ENGINE_RIG_LAYOUT_H
#define CUELIGHT_ENGINE_RIG_LAYOUT_H

#include "engine/rig/rig.h"

/* The rig must be valid. Fixtures without a place are arranged in rows below those that have one.
 */
void rig_lay_out(struct rig *rig, struct binder *binder);

/* Sets a target's `extent`. `rig_lay_out` does so for the targets of fixtures and groups. */
void target_measure(struct target *target);

/* Returns the bounding box of all pixels that have positions, or a unit square if none has. */
struct area rig_area(const struct rig *rig);

#endif
