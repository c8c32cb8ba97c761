/*
 * Upper bounds on the bus load and the LED current of any mix of a library's shows. Layers can
 * start at any time and any speed, so each fixture that a show reaches may change in every frame,
 * and may be fully on together with the others.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_MIX_BOUND_H
#define CUELIGHT_ENGINE_PLAYBACK_MIX_BOUND_H

#include "engine/playback/show_library.h"

struct mix_bound {
    double fps;    /* the highest of the shows */
    double *loads; /* for each bus: the fraction of a frame's time, with the others on its wire */
    double currents_ma[MAX_SUPPLIES]; /* before any dimming; all on the first in a rig without
                                         "power" */
};

/*
 * Finds the bound while `base`, or any show with its wiring, plays. With `lights_everything`, it is
 * also for "set" and for pixels from other programs. Returns false if memory runs out. The caller
 * frees `loads` in either case.
 */
bool mix_bound_find(const struct show_library *library, const struct playable *base,
                    bool lights_everything, struct mix_bound *bound);

#endif
