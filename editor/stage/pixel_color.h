/* The light of a pixel, from the chip models and nothing else. */
#ifndef CUELIGHT_EDITOR_STAGE_PIXEL_COLOR_H
#define CUELIGHT_EDITOR_STAGE_PIXEL_COLOR_H

#include "engine/stream/simulation.h"

struct stage_moment {
    const struct simulation *simulation;
    int64_t time_us; /* where the chips' own blinkers are */
    uint64_t drift;  /* 0 for perfect oscillators; else the seed of each chip's error and phase */
};

struct pixel_color {
    uint32_t hue;      /* 0xRRGGBB, at full brightness */
    double brightness; /* as seen, 0 to 1 */
};

struct oscillator moment_oscillator(const struct stage_moment *moment, const struct device *device);
struct pixel_color pixel_color_at(const struct stage_moment *moment, const struct fixture *fixture,
                                  int pixel);

#endif
