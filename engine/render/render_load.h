/* Estimates how much work a show is to render, from its cues alone. */
#ifndef CUELIGHT_ENGINE_RENDER_RENDER_LOAD_H
#define CUELIGHT_ENGINE_RENDER_RENDER_LOAD_H

#include "engine/show/show.h"

/*
 * Gets the samples a second at the show's busiest moment, where a sample is one pixel of one cue in
 * one frame. Returns false if memory runs out.
 */
bool render_peak_load(const struct show *show, double *samples_per_s);

#endif
