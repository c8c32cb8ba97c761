#include "engine/compile/tactics/tolerance.h"

void tolerance_apply(struct plan *plan)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        chip->changed = chip->layout.dims;
        for (size_t frame = 0; chip->changed && frame < plan->count; frame++) {
            wish_set_level_ranges(&chip->wishes[frame], &chip->layout, &chip->duties[frame]);
        }
    }
}
