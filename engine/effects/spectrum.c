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

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct spectrum *spectrum = context->fields;
    bool is_upright = spectrum->direction == DIRECTION_UP || spectrum->direction == DIRECTION_DOWN;
    double place = effect_along(context, spectrum->direction);
    double height = effect_along(context, is_upright ? DIRECTION_RIGHT : DIRECTION_UP);
    unsigned band = (unsigned)lround(within_unit(place) * (LOUDNESS_BANDS - 1));
    for (size_t i = 0; i < context->count; i++) {
        double level = loudness_at(context->show.loudness, (int64_t)context->time_us[i], band,
                                   spectrum->range_db);
        paint_frame(block, i, palette_across(&spectrum->palette, place),
                    spectrum->bars ? (level - height * (1 - TIP)) / TIP : level);
    }
    return PAINT_ALPHA;
}

const struct effect effect_spectrum = {
    .schema = {.name = "spectrum", .size = sizeof(struct spectrum), .fields = fields},
    .paint = paint,
    .listens = true,
};
