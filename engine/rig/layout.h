/* Gives every pixel of a sound rig its point on the stage, fixtures an LED size, targets an
 * extent. */
#ifndef CUELIGHT_ENGINE_RIG_LAYOUT_H
#define CUELIGHT_ENGINE_RIG_LAYOUT_H

#include "engine/rig/rig.h"

/* Fixtures without a place are set in rows, beneath those that have one. */
void rig_lay_out(struct rig *rig, struct binder *binder);

/* Round all the pixels that have their points. A unit square where there are none. */
struct area rig_area(const struct rig *rig);

#endif
