#include "engine/encode/tactics/tolerance.h"

void tolerance_apply(struct plan *plan)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        chip->changed = chip->layout.dims;
        for (size_t frame = 0; chip->changed && frame < plan->count; frame++) {
            struct wish *wish = &chip->wishes[frame];
            if (frame > 0 && duties_equal(&chip->duties[frame], &chip->duties[frame - 1])) {
                wish->low.half[LEVELS] = wish[-1].low.half[LEVELS];
                wish->high.half[LEVELS] = wish[-1].high.half[LEVELS];
            } else {
                wish_set_level_ranges(wish, &chip->layout, &chip->duties[frame]);
            }
        }
    }
}
