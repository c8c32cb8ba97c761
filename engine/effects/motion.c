#include "engine/effects/motion.h"

#include "base/random.h"

const char *const direction_words[] = {"forward", "backward", "right", "left",      "down",
                                       "up",      "out",      "in",    "clockwise", "anticlockwise",
                                       NULL};

static double fraction_between(double value, double min, double max)
{
    return max - min > 1e-9 * (fabs(min) + fabs(max)) ? (value - min) / (max - min) : 0.5;
}

/* For the first of each pair of directions. */
static double place_along(const struct effect_context *context, enum direction direction)
{
    const struct extent *extent = &context->target->extent;
    struct point at = context->point;
    double x = at.x - extent->centre.x;
    double y = at.y - extent->centre.y;
    switch (direction) {
    case DIRECTION_RIGHT:
        return fraction_between(at.x, extent->area.min.x, extent->area.max.x);
    case DIRECTION_DOWN:
        return fraction_between(at.y, extent->area.min.y, extent->area.max.y);
    case DIRECTION_OUT:
        return fraction_between(hypot(x, y), 0, extent->radius);
    case DIRECTION_CLOCKWISE: /* from the top; y grows downwards */
        return fraction_of(atan2(x, -y) / TURN + 1e-9);
    default:
        return fraction_between((double)context->pixel, 0,
                                (double)context->target->pixel_count - 1);
    }
}

double effect_along(const struct effect_context *context, enum direction direction)
{
    double place = place_along(context, direction - direction % 2);
    return direction % 2 ? 1 - place : place;
}

double effect_around(const struct effect_context *context, enum direction direction)
{
    double count = (double)context->target->pixel_count;
    return effect_along(context, direction) *
           (direction < DIRECTION_CLOCKWISE ? (count - 1) / count : 1);
}

double effect_cycles(const struct effect_context *context, const struct length *period,
                     size_t frame)
{
    const struct tempo *tempo = context->show.tempo;
    if (length_follows_list(tempo, period)) {
        double beats = tempo_beat_at(tempo, (int64_t)context->time_us[frame]) -
                       tempo_beat_at(tempo, context->cue->start_us);
        return beats / period->beats + 1e-9; /* an edge that falls on a frame has been reached */
    }
    return period->us > 0 ? (double)effect_elapsed_us(context, frame) / (double)period->us : 0;
}

double effect_chance(const struct effect_context *context, int seed, int64_t draw)
{
    uint64_t state =
        random_mix(random_mix((uint64_t)seed + 1) + context->pixel) ^ random_mix((uint64_t)draw);
    return random_unit(&state);
}
