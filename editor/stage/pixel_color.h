/* Computes a pixel's displayed colour from the chip models alone. */
#ifndef CUELIGHT_EDITOR_STAGE_PIXEL_COLOR_H
#define CUELIGHT_EDITOR_STAGE_PIXEL_COLOR_H

#include "engine/pipeline/simulation.h"

struct stage_moment {
    const struct simulation *simulation;
    int64_t time_us;     /* sets the phase of the chips' hardware blinkers */
    uint64_t drift_seed; /* seeds each chip's oscillator error and phase; 0 for ideal oscillators */
};

struct pixel_color {
    uint32_t hue;      /* 0xRRGGBB, at full brightness */
    double brightness; /* perceived, 0 to 1 */
};

/* Returns the simulated error and phase of a device's oscillator. */
struct oscillator moment_oscillator(const struct stage_moment *moment, const struct device *device);

/* Returns the colour of one pixel of a fixture at that moment. */
struct pixel_color pixel_color_at(const struct stage_moment *moment, const struct fixture *fixture,
                                  int pixel);

#endif
