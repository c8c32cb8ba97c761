/*
 * Measures the peak number of a chip's outputs that are on at once, for each setting of its turn-on
 * delay. With an offset of k, output n turns on n × k ticks into the 256-tick PWM cycle.
 * Group-dimmed and blinking outputs count as on, since their phase is unknown.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_PEAK_METER_H
#define CUELIGHT_ENGINE_COMPILE_PEAK_METER_H

#include "engine/encode/plan/chip_layout.h"

enum { MAX_OFFSETS = 16, PEAK_BATCH = 16 };

/* Initialise only `offset_count`, which is 1 for a chip without a turn-on delay. */
struct peak_meter {
    unsigned offset_count;
    uint8_t peaks[MAX_OFFSETS];
    vec16 batch[PEAK_BATCH]; /* pulse widths that are yet to be measured */
    size_t batched;
};

/* Records the chip's registers in one frame. */
void peak_meter_add(struct peak_meter *meter, const struct chip_layout *layout,
                    const union bank *registers);

/* Completes `peaks`, and returns the offset with the lowest peak. */
unsigned peak_meter_finish(struct peak_meter *meter);

#endif
