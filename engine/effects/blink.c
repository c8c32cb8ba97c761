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
     .help = "the length of one cycle, lit and dark"},
    {FIELD("duty", FIELD_NUMBER, struct blink, duty), .fallback = "0.5", .max = 1,
     .help = "the lit share of the cycle, from 0 to 1"},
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

static bool is_lit(const struct blink *blink, const struct effect_context *context, size_t frame)
{
    if (context->hold != HOLD_NONE) {
        return context->hold == HOLD_LIT;
    }
    if (blink->sync == SYNC_LOCKED && length_follows_list(context->show.tempo, &blink->period)) {
        return fraction_of(effect_cycles(context, &blink->period, frame)) < blink->duty;
    }
    int64_t within_us = effect_elapsed_us(context, frame) % blink->period.us;
    return (double)within_us < blink->duty * (double)blink->period.us;
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct blink *blink = context->fields;
    for (size_t i = 0; i < context->count; i++) {
        bool lit = is_lit(blink, context, i);
        block->marked[i] = !lit;
        for (int part = 0; part < COLOR_LEVELS; part++) {
            block->level[part][i] = lit ? blink->color.level[part] : 0;
        }
    }
    return blink->has_color ? PAINT_ALL : PAINT_MASK;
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
