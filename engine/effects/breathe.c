/* The duty rises and falls linearly, not the level, because that is what a chip can do by itself.
 */
#include "engine/effects/motion.h"

struct breathe {
    struct length period, hold, rest;
    struct color color;
    int sync;
};

static const struct field fields[] = {
    PERIOD_FIELD(struct breathe, "4", "the length of one breath, with its hold and rest"),
    {FIELD("color", FIELD_COLOR, struct breathe, color), .fallback = "1",
     .help = "the colour at the peak"},
    {FIELD("hold", FIELD_LENGTH, struct breathe, hold), .fallback = "0",
     .help = "the time at the peak"},
    {FIELD("rest", FIELD_LENGTH, struct breathe, rest), .fallback = "0",
     .help = "the time in the dark"},
    SYNC_FIELD(struct breathe),
    {0},
};

static void finish(void *object, const struct node *node, struct binder *binder)
{
    struct breathe *breathe = object;
    breathe->sync = sync_of(node, breathe->sync, &breathe->period);
    if (breathe->period.us > 0 && breathe->hold.us + breathe->rest.us >= breathe->period.us) {
        problems_error(binder->problems, node_place(node, "period"),
                       "\"hold\" and \"rest\" leave no time to rise and fall; lengthen the period");
    }
}

/* Curves can leave no time to rise and fall, which `finish` cannot know. */
static struct breath breath_of(const struct breathe *breathe)
{
    double hold_s = (double)breathe->hold.us / 1e6;
    double rest_s = (double)breathe->rest.us / 1e6;
    double ramp_s = ((double)breathe->period.us / 1e6 - hold_s - rest_s) / 2;
    return (struct breath){fmax(ramp_s, 1e-9), hold_s, rest_s};
}

static struct breath_timing timing(const struct cue *cue)
{
    const struct breathe *breathe = cue->type.fields;
    return (struct breath_timing){breath_of(breathe), breathe->sync == SYNC_FREE};
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct breathe *breathe = context->fields;
    struct breath breath = breath_of(breathe);
    const bool is_steady = breathe->sync == SYNC_FREE && !context->cue->changes_fields;
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_cycles(context, &breathe->period, cycles);
    for (size_t i = 0; i < context->count; i++) {
        double elapsed_s = is_steady ? (double)effect_elapsed_us(context, i) / 1e6
                                     : cycles[i] * breath_period_s(&breath);
        double scale = context->hold == HOLD_NONE ? pow(breath_fraction(&breath, elapsed_s),
                                                        1 / context->pixels.fixture->gamma)
                                                  : context->hold == HOLD_LIT;
        for (int part = 0; part < COLOR_LEVELS; part++) {
            block->level[part][i] = breathe->color.level[part] * scale;
        }
    }
    return PAINT_OPAQUE;
}

const struct effect effect_breathe = {
    .schema = {.name = "breathe",
               .size = sizeof(struct breathe),
               .fields = fields,
               .finish = finish},
    .paint = paint,
    .reads_period = true,
    .same_for_all_pixels = true,
    .breath = timing,
};
