#include "engine/pipeline/live_controls.h"

bool stored_controls_set(struct stored_controls *stored, const struct live_controls *controls,
                         size_t level_count)
{
    stored->brightness = controls->brightness;
    stored->levels.size = 0;
    if (controls->levels) {
        bytes_append(&stored->levels, controls->levels, level_count);
    }
    stored->has_gains = controls->gains;
    if (controls->gains) {
        stored->gains = *controls->gains;
    }
    return !stored->levels.failed;
}

struct live_controls stored_controls_get(const struct stored_controls *stored)
{
    bool has_levels = stored->levels.size > 0;
    return (struct live_controls){stored->brightness, has_levels ? stored->levels.data : NULL,
                                  has_levels && stored->has_gains ? &stored->gains : NULL};
}
