/* The show's audio from bass to treble: as brightness, or on a panel as bars. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

#define TIP 0.15 /* of a bar's full height */

struct spectrum {
    struct palette palette;
    int direction;
    bool bars;
    double range_db;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct spectrum, "#ff2040 #ffc000 #20e080 #2060ff"),
    DIRECTION_FIELD(struct spectrum, "forward"),
    {FIELD("bars", FIELD_FLAG, struct spectrum, bars), .fallback = "false",
     .help = "true for bars that rise, on a panel"},
    {FIELD("range_db", FIELD_NUMBER, struct spectrum, range_db), .fallback = "24", .min = 3,
     .max = 80, .help = "how far below its loudest a band is dark"},
    {0},
};

/* Gives each sample the loudness of the band at its position. Neighbours often share a band. */
static void read_bands(const struct effect_context *context, const double *position, double *level)
{
    const struct spectrum *spectrum = context->fields;
    unsigned previous = LOUDNESS_BANDS;
    for (size_t first = 0; first < context->count; first += context->frame_count) {
        unsigned band = (unsigned)lround(clamp_unit(position[first]) * (LOUDNESS_BANDS - 1));
        for (size_t i = 0; i < context->frame_count; i++) {
            level[first + i] =
                band == previous ? level[first + i - context->frame_count]
                                 : loudness_at(context->show.loudness, (int64_t)context->time_us[i],
                                               band, spectrum->range_db);
        }
        previous = band;
    }
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct spectrum *spectrum = context->fields;
    double position[SAMPLE_BLOCK_SIZE];
    effect_along(context, spectrum->direction, position);
    palette_paint_gradient(&spectrum->palette, position, context->count, block);
    read_bands(context, position, block->opacity);
    if (spectrum->bars) {
        double height[SAMPLE_BLOCK_SIZE];
        effect_along(context, is_upright(spectrum->direction) ? DIRECTION_RIGHT : DIRECTION_UP,
                     height);
        for (size_t i = 0; i < context->count; i++) {
            block->opacity[i] = (block->opacity[i] - height[i] * (1 - TIP)) / TIP;
        }
    }
    for (size_t i = 0; i < context->count; i++) {
        block->opacity[i] = clamp_unit(block->opacity[i]);
    }
    return PAINT_ALPHA;
}

const struct effect effect_spectrum = {
    .schema = {.name = "spectrum", .size = sizeof(struct spectrum), .fields = fields},
    .paint = paint,
    .ignores_time = true,
    .needs_loudness = true,
};
