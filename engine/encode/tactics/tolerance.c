#include "engine/encode/tactics/tolerance.h"

void tolerance_apply(struct plan *plan)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        chip->changed = chip->layout.dims;
        for (size_t frame = 0; chip->changed && frame < plan->count; frame++) {
            struct register_range *range = &chip->ranges[frame];
            if (frame > 0 && duties_equal(&chip->duties[frame], &chip->duties[frame - 1])) {
                range->low.half[LEVELS] = range[-1].low.half[LEVELS];
                range->high.half[LEVELS] = range[-1].high.half[LEVELS];
            } else {
                range_set_level_ranges(range, &chip->layout, &chip->duties[frame]);
            }
        }
    }
}
