/* Recognises music that was made to a click, and puts its beats on one grid. */
#ifndef CUELIGHT_ENGINE_BEATS_CLICK_TRACK_H
#define CUELIGHT_ENGINE_BEATS_CLICK_TRACK_H

#include "engine/beats/beats.h"
#include "engine/beats/network.h"

/*
 * Where most beats lie on a steady grid of half beats, replaces their times with that grid's beats.
 * Requires two beats or more. Returns false if memory runs out.
 */
bool click_track_align(const struct activations *activations, struct beats *beats);

#endif
