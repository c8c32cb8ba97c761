/* A ring spreads from the centre and weakens as it goes, and then one in the next colour. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct ripple {
    struct palette palette;
    int direction;
    struct length period;
    double width, damping;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct ripple, "#40c0ff #c060ff"),
    DIRECTION_FIELD(struct ripple, "out"),
    PERIOD_FIELD(struct ripple, "1.5", "the time from one ring to the next"),
    FRACTION_FIELD("width", struct ripple, width, "0.25", 0.01,
                   "how far a ring reaches to each side, as a share of its way"),
    FRACTION_FIELD("damping", struct ripple, damping, "0.3", 0,
                   "the share of its strength that a ring loses"),
    {0},
};

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct ripple *ripple = context->fields;
    double place = effect_along(context, ripple->direction);
    for (size_t i = 0; i < context->count; i++) {
        double cycles = effect_cycles(context, &ripple->period, i);
        double ring =
            fraction_of(cycles) * (1 + ripple->width); /* it has left when the next starts */
        double nearness = within_unit(1 - fabs(place - ring) / ripple->width);
        paint_frame(block, i, palette_nth(&ripple->palette, (int64_t)cycles),
                    sin(nearness * TURN / 4) * (1 - ripple->damping * place));
    }
    return PAINT_ALPHA;
}

const struct effect effect_ripple = {
    .schema = {.name = "ripple", .size = sizeof(struct ripple), .fields = fields},
    .paint = paint,
};
