#include "engine/effects/motion.h"

struct blink {
    struct length period;
    double duty;
    struct color color;
    int sync;

    bool has_color;
};

static const struct field fields[] = {
    {FIELD("period", FIELD_LENGTH, struct blink, period), .required = true, .min = 1,
     .is_period = true, .help = "the length of one cycle, lit and dark"},
    {FIELD("duty", FIELD_NUMBER, struct blink, duty), .fallback = "0.5", .max = 1,
     .help = "the lit fraction of the cycle, from 0 to 1"},
    {FIELD("color", FIELD_COLOR, struct blink, color), .sample = "#ff8000",
     .help = "a colour; without one, what lies beneath blinks"},
    SYNC_FIELD(struct blink),
    {0},
};

static void finish(void *object, const struct node *node, struct binder *binder)
{
    (void)binder;
    struct blink *blink = object;
    blink->has_color = node_find(node, "color");
    blink->sync = sync_of(node, blink->sync, &blink->period);
}

/* Sets the opacity to 1 in the dark part of the cycle, and to 0 in the lit part. */
static void mask_dark_frames(const struct effect_context *context, double *opacity)
{
    const struct blink *blink = context->fields;
    if (context->hold != HOLD_NONE) {
        samples_fill(opacity, context->count, context->hold == HOLD_DARK);
    } else if (cue_period_curve(context->cue) ||
               (blink->sync == SYNC_LOCKED &&
                length_follows_list(context->show.tempo, &blink->period))) {
        effect_cycles(context, &blink->period, opacity);
        for (size_t i = 0; i < context->count; i++) {
            opacity[i] = fraction_of(opacity[i]) < blink->duty ? 0 : 1;
        }
    } else {
        /* Times are whole numbers below 2^37, so this remainder is exact. */
        const double start_us = (double)context->cue->origin_us;
        const double period_us = (double)blink->period.us;
        const double lit_us = blink->duty * period_us;
        for (size_t i = 0; i < context->count; i++) {
            double elapsed_us = context->time_us[i] - start_us;
            double within_us = elapsed_us - round_down(elapsed_us / period_us) * period_us;
            opacity[i] = within_us < lit_us ? 0 : 1;
        }
    }
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct blink *blink = context->fields;
    mask_dark_frames(context, block->opacity);
    for (int part = 0; part < COLOR_LEVELS; part++) {
        const double level = blink->color.level[part]; /* 0 without a colour */
        for (size_t i = 0; i < context->count; i++) {
            block->level[part][i] = level * (1 - block->opacity[i]);
        }
    }
    return blink->has_color ? PAINT_OPAQUE : PAINT_MASK;
}

static struct blink_timing timing(const struct cue *cue)
{
    const struct blink *blink = cue->type.fields;
    return (struct blink_timing){blink->period.us, blink->duty, blink->sync == SYNC_FREE};
}

const struct effect effect_blink = {
    .schema = {.name = "blink", .size = sizeof(struct blink), .fields = fields, .finish = finish},
    .paint = paint,
    .same_for_all_pixels = true,
    .blink = timing,
};
