/* Groups beats into bars of three or four. */
#ifndef CUELIGHT_ENGINE_BEATS_BARS_H
#define CUELIGHT_ENGINE_BEATS_BARS_H

#include "engine/beats/beats.h"
#include "engine/beats/network.h"

/* Gives `places` to beats that have only times. Returns false if memory runs out. */
bool bars_find(const struct activations *activations, struct beats *beats);

#endif
