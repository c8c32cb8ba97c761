#include "engine/mix/master.h"

#include <math.h>

void master_apply(const struct device *device, double brightness, float *duties, size_t count,
                  size_t stride)
{
    if (brightness == 1) {
        return;
    }
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        if (!span_dims(span) && brightness > 0) {
            continue;
        }
        float gain = (float)pow(brightness, span->fixture->gamma);
        for (size_t frame = 0; frame < count; frame++) {
            float *row = &duties[frame * stride + span->device_channel];
            for (size_t channel = 0; channel < span->count; channel++) {
                row[channel] *= gain;
            }
        }
    }
}
