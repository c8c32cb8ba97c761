#include "engine/encode/peak_meter.h"

#include "base/bits.h"

/* The count can only rise as an output turns on, so lane n counts the outputs on at n's start. */
static lanes overlaps(lanes widths, unsigned offset)
{
    const lanes outputs = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    lanes since_start = outputs * (uint8_t)offset;
    lanes on = lanes_all(0);
    for (int output = 0; output < LANE_COUNT; output++) {
        /* A width of 255 also stands for "always on", so no tick may lie beyond it. */
        on -= (lanes)(lanes_min(since_start, lanes_all(UINT8_MAX - 1)) < lanes_all(widths[output]));
        since_start -= (uint8_t)offset;
    }
    return on;
}

/* Most batches cannot raise a peak even with each output at its widest, and need no closer look. */
static void measure_batch(struct peak_meter *meter)
{
    lanes widest = lanes_all(0);
    for (size_t i = 0; i < meter->batched; i++) {
        widest = lanes_max(widest, meter->batch[i]);
    }
    unsigned ever_on = bits_count(lanes_differ(widest, lanes_all(0)));
    for (unsigned offset = 0; offset < meter->offset_count; offset++) {
        uint8_t *peak = &meter->peaks[offset];
        if (*peak >= ever_on || !lanes_mask((lanes)(overlaps(widest, offset) > lanes_all(*peak)))) {
            continue;
        }
        lanes most = lanes_all(*peak);
        for (size_t i = 0; i < meter->batched; i++) {
            most = lanes_max(most, overlaps(meter->batch[i], offset));
        }
        *peak = lanes_largest(most);
    }
    meter->batched = 0;
}

void peak_meter_add(struct peak_meter *meter, const struct chip_layout *layout,
                    const union bank *registers)
{
    uint32_t word = layout_selectors(layout, registers);
    lanes widths;
    if (layout->dims) {
        widths = registers->half[LEVELS] & lanes_truth(layout_visible_levels(layout, registers));
        widths |= lanes_truth(selectors_matching(word, layout->map->select_on));
    } else {
        widths = lanes_truth(~selectors_matching(word, layout->map->select_off) & layout->used);
    }
    meter->batch[meter->batched++] = widths;
    if (meter->batched == PEAK_BATCH) {
        measure_batch(meter);
    }
}

unsigned peak_meter_finish(struct peak_meter *meter)
{
    measure_batch(meter);
    unsigned best = 0;
    for (unsigned offset = 1; offset < meter->offset_count; offset++) {
        best = meter->peaks[offset] <= meter->peaks[best] ? offset
                                                          : best; /* a tie spreads the edges */
    }
    return best;
}
