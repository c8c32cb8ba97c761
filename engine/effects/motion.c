#include "engine/effects/motion.h"

#include "base/random.h"

const char *const direction_words[] = {"forward", "backward", "right", "left",      "down",
                                       "up",      "out",      "in",    "clockwise", "anticlockwise",
                                       NULL};

static double share_between(double value, double least, double most)
{
    return most - least > 1e-9 * (fabs(least) + fabs(most)) ? (value - least) / (most - least)
                                                            : 0.5;
}

/* For the first of each pair of directions. */
static double place_along(const struct brush *brush, enum direction direction)
{
    const struct extent *extent = &brush->target->extent;
    struct point at = brush->point;
    double x = at.x - extent->centre.x;
    double y = at.y - extent->centre.y;
    switch (direction) {
    case DIRECTION_RIGHT:
        return share_between(at.x, extent->area.least.x, extent->area.most.x);
    case DIRECTION_DOWN:
        return share_between(at.y, extent->area.least.y, extent->area.most.y);
    case DIRECTION_OUT:
        return share_between(hypot(x, y), 0, extent->radius);
    case DIRECTION_CLOCKWISE: /* from the top; y grows downwards */
        return fraction_of(atan2(x, -y) / TURN + 1e-9);
    default:
        return share_between((double)brush->pixel, 0, (double)brush->target->pixel_count - 1);
    }
}

double brush_along(const struct brush *brush, enum direction direction)
{
    double place = place_along(brush, direction - direction % 2);
    return direction % 2 ? 1 - place : place;
}

double brush_around(const struct brush *brush, enum direction direction)
{
    double count = (double)brush->target->pixel_count;
    return brush_along(brush, direction) *
           (direction < DIRECTION_CLOCKWISE ? (count - 1) / count : 1);
}

double brush_cycles(const struct brush *brush, const struct length *period, size_t frame)
{
    const struct tempo *tempo = brush->show.tempo;
    if (length_follows_list(tempo, period)) {
        double beats = tempo_beat_at(tempo, (int64_t)brush->time_us[frame]) -
                       tempo_beat_at(tempo, brush->cue->start_us);
        return beats / period->beats + 1e-9; /* an edge that falls on a frame has been reached */
    }
    return period->us > 0 ? (double)brush_elapsed_us(brush, frame) / (double)period->us : 0;
}

double brush_chance(const struct brush *brush, int seed, int64_t draw)
{
    uint64_t state =
        random_mix(random_mix((uint64_t)seed + 1) + brush->pixel) ^ random_mix((uint64_t)draw);
    return random_unit(&state);
}
