/*
 * The most outputs of a chip that are ever on at one instant, for each setting of its turn-on
 * delay. With an offset of k, output n turns on n × k ticks into the 256-tick PWM cycle. Group
 * dimming and blinking count as lit, since their phase is unknown.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_PEAK_METER_H
#define CUELIGHT_ENGINE_COMPILE_PEAK_METER_H

#include "engine/encode/plan/chip_layout.h"

enum { MAX_OFFSETS = 16, PEAK_BATCH = 16 };

/* Start with only `offset_count` set: 1 for a chip without the delay. */
struct peak_meter {
    unsigned offset_count;
    uint8_t peaks[MAX_OFFSETS];
    vec16 batch[PEAK_BATCH]; /* pulse widths that are yet to be measured */
    size_t batched;
};

void peak_meter_add(struct peak_meter *meter, const struct chip_layout *layout,
                    const union bank *registers);

/* Completes `peaks`, and returns the offset with the lowest. */
unsigned peak_meter_finish(struct peak_meter *meter);

#endif
