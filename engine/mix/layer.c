#include "engine/mix/layer.h"

#include <math.h>

struct layer layer_copy(const struct layer *layer)
{
    timeline_retain(layer->timeline);
    pixel_buffer_retain(layer->pixels);
    return *layer;
}

void layer_release(struct layer *layer)
{
    pixel_buffer_release(layer->pixels);
    timeline_release(layer->timeline);
    *layer = (struct layer){0};
}

int64_t layer_position_us(const struct layer *layer, int64_t clock_us)
{
    return layer->position_us +
           (int64_t)floor((double)(clock_us - layer->anchor_us) * layer->speed);
}

int64_t layer_clock_us(const struct layer *layer, int64_t position_us)
{
    return layer->anchor_us +
           (int64_t)ceil((double)(position_us - layer->position_us) / layer->speed);
}

double layer_opacity(const struct layer *layer, int64_t clock_us)
{
    return clock_us >= layer->start_us && clock_us < layer->end_us
               ? linear_ramp_at(&layer->opacity, clock_us)
               : 0;
}

struct color layer_color(const struct layer *layer, int64_t clock_us)
{
    double progress = linear_ramp_progress(&layer->opacity, clock_us);
    double old_weight = layer->opacity.from * (1 - progress);
    double old_fraction =
        old_weight > 0 ? old_weight / (old_weight + layer->opacity.to * progress) : 0;
    struct color color = layer->color;
    for (int part = 0; part < COLOR_LEVELS; part++) {
        color.level[part] += (layer->from_color.level[part] - color.level[part]) * old_fraction;
    }
    return color;
}

struct interval rig_delay_range_us(const struct rig *rig)
{
    struct interval range = {0, 0};
    for (size_t i = 0; i < rig->buses.count; i++) {
        range.start = MIN(range.start, rig->buses.items[i].delay_us);
        range.end = MAX(range.end, rig->buses.items[i].delay_us);
    }
    return range;
}

const struct fixture *rig_matching_fixture(const struct rig *rig, const struct fixture *fixture)
{
    if (fixture->index < rig->fixtures.count && &rig->fixtures.items[fixture->index] == fixture) {
        return fixture;
    }
    const struct target *target = names_find(&rig->targets, fixture->name);
    return target && !target->group ? target->runs.items[0].fixture : NULL;
}
