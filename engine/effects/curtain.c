/* A curtain covers the target, and is drawn aside or drawn shut. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

struct curtain {
    struct palette palette;
    int direction;
    struct length period;
    int motion;
    bool both_sides;
    double softness;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct curtain, "#ff2040 #ff8000"),
    DIRECTION_FIELD(struct curtain, "right"),
    {FIELD("period", FIELD_LENGTH, struct curtain, period), .min = 1, .is_period = true,
     .help = "the time of one motion; the cue's length if left out"},
    {FIELD("motion", FIELD_CHOICE, struct curtain, motion), .fallback = "close",
     .words = (const char *const[]){"close", "open", "close_open", "open_close", NULL},
     .help = "what it does in each period"},
    {FIELD("both_sides", FIELD_FLAG, struct curtain, both_sides), .fallback = "true",
     .help = "true for two halves that meet in the middle"},
    FRACTION_FIELD("softness", struct curtain, softness, "0.1", 0,
                   "the edge's width, as a fraction of its travel"),
    {0},
};

enum motion { MOTION_CLOSE, MOTION_OPEN, MOTION_CLOSE_OPEN, MOTION_OPEN_CLOSE };

static double closed_fraction(enum motion motion, double progress)
{
    bool returns = motion == MOTION_CLOSE_OPEN || motion == MOTION_OPEN_CLOSE;
    bool starts_open = motion == MOTION_CLOSE || motion == MOTION_CLOSE_OPEN;
    double travel = returns ? 1 - fabs(2 * progress - 1) : progress;
    return starts_open ? travel : 1 - travel;
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct curtain curtain = *(const struct curtain *)context->fields;
    const double softness = MAX(curtain.softness, 1e-6);
    double position[SAMPLE_BLOCK_SIZE];
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_along(context, curtain.direction, position);
    effect_cycles_or_progress(context, &curtain.period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        position[i] = curtain.both_sides ? 1 - fabs(2 * position[i] - 1) : position[i];
        double edge = closed_fraction(curtain.motion, fraction_of(cycles[i])) * (1 + softness);
        block->opacity[i] = clamp_unit((edge - position[i]) / softness);
    }
    palette_paint_gradient(&curtain.palette, position, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_curtain = {
    .schema = {.name = "curtain", .size = sizeof(struct curtain), .fields = fields},
    .paint = paint,
    .fills_cue = true,
};
