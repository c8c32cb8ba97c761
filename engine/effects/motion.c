#include "engine/effects/motion.h"

#include "engine/rig/target.h"

const char *const direction_words[] = {"forward", "backward", "right", "left",      "down",
                                       "up",      "out",      "in",    "clockwise", "anticlockwise",
                                       NULL};

static double fraction_between(double value, double min, double max)
{
    return max - min > 1e-9 * (fabs(min) + fabs(max)) ? (value - min) / (max - min) : 0.5;
}

struct point effect_point(const struct effect_context *context, int pixel)
{
    const struct point *points = context->pixels.fixture->points; /* NULL if the show has errors */
    return points ? points[run_pixel(&context->pixels, pixel)] : (struct point){0, 0};
}

enum direction direction_across(enum direction direction)
{
    switch (direction) {
    case DIRECTION_DOWN:
    case DIRECTION_UP:
        return DIRECTION_RIGHT;
    case DIRECTION_OUT:
    case DIRECTION_IN:
        return DIRECTION_CLOCKWISE;
    case DIRECTION_CLOCKWISE:
    case DIRECTION_ANTICLOCKWISE:
        return DIRECTION_OUT;
    default:
        return DIRECTION_UP;
    }
}

/* Directions come in opposite pairs. This handles the first of each pair. */
static double position_of(const struct effect_context *context, enum direction direction, int pixel)
{
    const struct extent *extent = &context->target->extent;
    struct point at = effect_point(context, pixel);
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
        return fraction_of(atan2(x, -y) / (2 * M_PI) + 1e-9);
    default:
        return fraction_between((double)(context->pixels.target_pixel + (size_t)pixel), 0,
                                (double)context->target->pixel_count - 1);
    }
}

static void fill_positions(const struct effect_context *context, enum direction direction,
                           double scale, double *position)
{
    for (int pixel = 0; pixel < context->pixels.count; pixel++) {
        double along = position_of(context, direction - direction % 2, pixel);
        samples_fill(position + (size_t)pixel * context->frame_count, context->frame_count,
                     (direction % 2 ? 1 - along : along) * scale);
    }
}

void effect_along(const struct effect_context *context, enum direction direction, double *position)
{
    fill_positions(context, direction, 1, position);
}

void effect_around(const struct effect_context *context, enum direction direction, double *position)
{
    double count = (double)context->target->pixel_count;
    fill_positions(context, direction, direction < DIRECTION_CLOCKWISE ? (count - 1) / count : 1,
                   position);
}

void effect_cycles(const struct effect_context *context, const struct length *period,
                   double *cycles)
{
    const struct tempo *tempo = context->show.tempo;
    const struct curve *curve = cue_period_curve(context->cue);
    if (curve) {
        for (size_t i = 0; i < context->frame_count; i++) {
            cycles[i] =
                curve_cycles(curve, tempo, context->cue->origin_us, (int64_t)context->time_us[i]);
        }
    } else if (length_follows_list(tempo, period)) {
        double start_beat = tempo_beat_at(tempo, context->cue->origin_us);
        for (size_t i = 0; i < context->frame_count; i++) {
            double beats = tempo_beat_at(tempo, (int64_t)context->time_us[i]) - start_beat;
            cycles[i] =
                beats / period->beats + 1e-9; /* an edge exactly on a frame counts as passed */
        }
    } else {
        double start_us = (double)context->cue->origin_us;
        double period_us = period->us > 0 ? (double)period->us : INFINITY;
        for (size_t i = 0; i < context->frame_count; i++) {
            cycles[i] = (context->time_us[i] - start_us) / period_us;
        }
    }
    samples_repeat(cycles, context->frame_count, context->count);
}

void effect_cycles_or_progress(const struct effect_context *context, const struct length *period,
                               double *cycles)
{
    effect_cycles(context,
                  period->us > 0 || cue_period_curve(context->cue) ? period : &context->cue->whole,
                  cycles);
}
