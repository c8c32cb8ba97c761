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
    {FIELD("range_db", FIELD_NUMBER, struct spectrum, range_db), .fallback = "24", .least = 3,
     .most = 80, .help = "how far below its loudest a band is dark"},
    {0},
};

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct spectrum *spectrum = brush->fields;
    bool is_upright = spectrum->direction == DIRECTION_UP || spectrum->direction == DIRECTION_DOWN;
    double place = brush_along(brush, spectrum->direction);
    double height = brush_along(brush, is_upright ? DIRECTION_RIGHT : DIRECTION_UP);
    unsigned band = (unsigned)lround(within_unit(place) * (LOUDNESS_BANDS - 1));
    for (size_t i = 0; i < brush->count; i++) {
        double level =
            loudness_at(brush->show.loudness, (int64_t)brush->time_us[i], band, spectrum->range_db);
        paint_frame(strip, i, palette_across(&spectrum->palette, place),
                    spectrum->bars ? (level - height * (1 - TIP)) / TIP : level);
    }
    return PAINT_SHEER;
}

const struct effect effect_spectrum = {
    .schema = {.name = "spectrum", .size = sizeof(struct spectrum), .fields = fields},
    .paint = paint,
    .listens = true,
};
