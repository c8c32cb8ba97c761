/* A flash that dies away, on each beat or each mark, in the palette's next colour. */
#include <string.h>

#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

enum trigger { ON_BEATS, ON_MARKS };

struct pulse {
    struct palette palette;
    int on;
    double every;
    const char *prefix;
    struct length decay;
};

static const struct field fields[] = {
    PALETTE_FIELD(struct pulse, "white"),
    {FIELD("on", FIELD_CHOICE, struct pulse, on), .fallback = "beats",
     .words = (const char *const[]){"beats", "marks", NULL}, .help = "beats or marks"},
    {FIELD("every", FIELD_NUMBER, struct pulse, every), .fallback = "1", .min = 0.0625, .max = 1000,
     .help = "the beats from one flash to the next"},
    {FIELD("prefix", FIELD_TEXT, struct pulse, prefix),
     .help = "how the names of its marks start; without one, all count"},
    {FIELD("decay", FIELD_LENGTH, struct pulse, decay), .fallback = "0.4", .min = 1,
     .help = "the time that a flash takes to die"},
    {0},
};

static void finish(void *object, const struct node *node, struct binder *binder)
{
    if (((struct pulse *)object)->on == ON_BEATS && binder->time_base->tempo.bpm <= 0) {
        problems_error(
            binder->problems, node_place(node, "on"),
            "there are no beats to pulse on; add \"tempo\": {\"bpm\": 120}, or pulse on \"marks\"");
    }
}

/* The latest flash within the cue. */
struct flash {
    int64_t number; /* from 0; -1 before the first */
    int64_t time_us;
    size_t next_mark;
};

/* They count from the first beat within the cue, or the first such part of a beat. */
static void find_beat(const struct effect_context *context, int64_t time_us, struct flash *flash)
{
    const struct pulse *pulse = context->fields;
    const struct tempo *tempo = context->show.tempo;
    double grain = fmin(pulse->every, 1);
    double first =
        fmax(0, ceil(tempo_beat_at(tempo, context->cue->start_us) / grain - 1e-9) * grain);
    double number = floor((tempo_beat_at(tempo, time_us) - first) / pulse->every + 1e-9);
    *flash = (struct flash){(int64_t)fmax(-1, number),
                            tempo_time_us(tempo, first + number * pulse->every), 0};
}

/* Moves on from where the last call stopped. */
static void find_mark(const struct effect_context *context, int64_t time_us, struct flash *flash)
{
    const char *prefix = ((const struct pulse *)context->fields)->prefix;
    const struct show_context *show = &context->show;
    for (; flash->next_mark < show->mark_count && show->marks[flash->next_mark].time_us <= time_us;
         flash->next_mark++) {
        const struct mark *mark = &show->marks[flash->next_mark];
        if (mark->time_us >= context->cue->start_us &&
            (!prefix || (mark->name && strncmp(mark->name, prefix, strlen(prefix)) == 0))) {
            flash->number++;
            flash->time_us = mark->time_us;
        }
    }
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct pulse *pulse = context->fields;
    struct flash flash = {.number = -1};
    for (size_t i = 0; i < context->count; i++) {
        int64_t time_us = (int64_t)context->time_us[i];
        (pulse->on == ON_BEATS ? find_beat : find_mark)(context, time_us, &flash);
        int64_t decay_us = length_from(context->show.tempo, &pulse->decay, flash.time_us);
        double age = (double)(time_us - flash.time_us) / (double)MAX(1, decay_us);
        paint_frame(block, i, palette_nth(&pulse->palette, flash.number),
                    flash.number < 0 ? 0 : 1 - age);
    }
    return PAINT_ALPHA;
}

const struct effect effect_pulse = {
    .schema = {.name = "pulse", .size = sizeof(struct pulse), .fields = fields, .finish = finish},
    .paint = paint,
    .same_for_all_pixels = true,
};
