#include "engine/mix/supply_gains.h"

float supply_gain_at(const struct supply_gains *gains, const struct supply *supply, int64_t frame)
{
    const float *curve = gains->curves[supply->index];
    if (!curve) {
        return 1;
    }
    const float *before = &curve[frame / gains->step_frames];
    float fraction = (float)(frame % gains->step_frames) / (float)gains->step_frames;
    return before[0] + fraction * (before[1] - before[0]);
}

void supply_gains_free(struct supply_gains *gains)
{
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        free(gains->curves[i]);
    }
    *gains = (struct supply_gains){0};
}
