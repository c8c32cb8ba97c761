/* A ring bursts from a point and slows down. Its colour goes through the palette as it spreads. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct shockwave {
    struct palette palette;
    struct length period;
    double x, y, radius, width;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct shockwave, "white #ffc000 #ff2000"),
    {FIELD("period", FIELD_LENGTH, struct shockwave, period), .min = 1, .is_period = true,
     .help = "the time of one burst; the cue's length if left out"},
    FRACTION_FIELD("x", struct shockwave, x, "0.5", 0, "where it starts, from 0 at the left to 1"),
    FRACTION_FIELD("y", struct shockwave, y, "0.5", 0, "where it starts, from 0 at the top to 1"),
    {FIELD("radius", FIELD_NUMBER, struct shockwave, radius), .fallback = "1.3", .min = 0.01,
     .max = 4, .help = "how far it spreads; 1 is from the target's centre to its farthest pixel"},
    FRACTION_FIELD("width", struct shockwave, width, "0.3", 0.01,
                   "how far the ring reaches to each side, in the same unit"),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct shockwave shockwave = *(const struct shockwave *)context->fields;
    const struct extent *extent = &context->target->extent;
    const struct area area = extent->area;
    const struct point origin = {area.min.x + shockwave.x * (area.max.x - area.min.x),
                                 area.min.y + shockwave.y * (area.max.y - area.min.y)};
    double age[SAMPLE_BLOCK_SIZE];
    effect_cycles_or_progress(context, &shockwave.period, age);
    for (int pixel = 0, i = 0; pixel < context->pixels.count; pixel++) {
        struct point at = effect_point(context, pixel);
        double distance =
            extent->radius > 0 ? hypot(at.x - origin.x, at.y - origin.y) / extent->radius : 0;
        for (size_t frame = 0; frame < context->frame_count; frame++, i++) {
            age[i] = fraction_of(age[i]);
            double ring = shockwave.radius * age[i] * (2 - age[i]);
            block->opacity[i] = clamp_unit(1 - fabs(distance - ring) / shockwave.width);
        }
    }
    palette_paint_gradient(&shockwave.palette, age, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_shockwave = {
    .schema = {.name = "shockwave", .size = sizeof(struct shockwave), .fields = fields},
    .paint = paint,
    .fills_cue = true,
};
