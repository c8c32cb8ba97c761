/* The light of a pixel, from the chip models and nothing else. */
#ifndef CUELIGHT_EDITOR_STAGE_SHINE_H
#define CUELIGHT_EDITOR_STAGE_SHINE_H

#include "engine/stream/simulation.h"

struct stage_moment {
    const struct simulation *simulation;
    int64_t time_us; /* where the chips' own blinkers are */
    uint64_t drift;  /* 0 for perfect oscillators; else the seed of each chip's error and phase */
};

struct shine {
    uint32_t hue;      /* 0xRRGGBB, at full brightness */
    double brightness; /* as seen, 0 to 1 */
};

struct oscillator moment_oscillator(const struct stage_moment *moment, const struct device *device);
struct shine pixel_shine(const struct stage_moment *moment, const struct fixture *fixture,
                         int pixel);

#endif
