/* A flash that decays, on each beat, bar or mark, in the palette's next colour. */
#include "engine/effects/motion.h"
#include "engine/effects/palette.h"

enum trigger { ON_BEATS, ON_BARS, ON_MARKS };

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
     .words = (const char *const[]){"beats", "bars", "marks", NULL},
     .help = "beats, bars or marks"},
    {FIELD("every", FIELD_NUMBER, struct pulse, every), .fallback = "1", .min = 0.0625, .max = 1000,
     .is_period = true, .help = "the beats or bars from one flash to the next"},
    {FIELD("prefix", FIELD_TEXT, struct pulse, prefix),
     .help = "the prefix of the mark names to flash on; by default, all marks"},
    {FIELD("decay", FIELD_LENGTH, struct pulse, decay), .fallback = "0.4", .min = 1,
     .help = "the time that a flash takes to decay"},
    {0},
};

static void finish(void *object, const struct node *node, struct binder *binder)
{
    if (((struct pulse *)object)->on != ON_MARKS && binder->time_base->tempo.bpm <= 0) {
        problems_error(
            binder->problems, node_place(node, "on"),
            "there are no beats to pulse on; add \"tempo\": {\"bpm\": 120}, or pulse on \"marks\"");
    }
}

/* The latest flash within the cue. */
struct flash {
    int64_t number; /* from 0; -1 before the first */
    int64_t time_us;
};

/* A curve gives a rate, so its flashes count from the cue's start, and its bars are all alike. */
static struct flash find_on_curve(const struct effect_context *context, const struct curve *curve,
                                  int64_t time_us)
{
    const struct pulse *pulse = context->fields;
    const struct tempo *tempo = context->show.tempo;
    const int64_t origin_us = context->cue->origin_us;
    double unit =
        pulse->on == ON_BARS ? tempo_beats_per_bar(tempo, tempo_beat_at(tempo, origin_us)) : 1;
    double cycles = curve_cycles(curve, tempo, origin_us, time_us) / unit;
    double beat = tempo_beat_at(tempo, time_us) - fraction_of(cycles) * pulse->every * unit;
    return (struct flash){(int64_t)cycles, tempo_time_us(tempo, beat)};
}

/* Flashes count from the first beat or bar in the cue, or from the first fraction `every` of one.
 */
static struct flash find_beat(const struct effect_context *context, int64_t time_us)
{
    const struct pulse *pulse = context->fields;
    const struct tempo *tempo = context->show.tempo;
    const struct curve *curve = cue_period_curve(context->cue);
    if (curve) {
        return find_on_curve(context, curve, time_us);
    }
    double (*count_at)(const struct tempo *, int64_t) =
        pulse->on == ON_BARS ? tempo_bar_at : tempo_beat_at;
    double grain = fmin(pulse->every, 1);
    int64_t from_us = MAX(context->cue->origin_us, tempo->first_beat_us);
    double first = ceil(count_at(tempo, from_us) / grain - 1e-9) * grain;
    double number = floor((count_at(tempo, time_us) - first) / pulse->every + 1e-9);
    double count = first + number * pulse->every;
    return (struct flash){(int64_t)fmax(-1, number),
                          (pulse->on == ON_BARS ? tempo_bar_time_us : tempo_time_us)(tempo, count)};
}

static struct flash find_mark(const struct effect_context *context, int64_t time_us)
{
    const struct pulse *pulse = context->fields;
    const struct mark_cursor *cursor = mark_cursor_seek(context->mark_cursors, &context->show,
                                                        context->cue, pulse->prefix, time_us);
    return (struct flash){cursor->passed - 1,
                          cursor->passed > 0 ? context->show.marks[cursor->latest].time_us : 0};
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct pulse *pulse = context->fields;
    double number[SAMPLE_BLOCK_SIZE];
    for (size_t i = 0; i < context->count; i++) {
        int64_t time_us = (int64_t)context->time_us[i];
        struct flash flash = (pulse->on == ON_MARKS ? find_mark : find_beat)(context, time_us);
        int64_t decay_us = length_from(context->show.tempo, &pulse->decay, flash.time_us);
        double age = (double)(time_us - flash.time_us) / (double)MAX(1, decay_us);
        number[i] = (double)flash.number;
        block->opacity[i] = flash.number < 0 ? 0 : clamp_unit(1 - age);
    }
    if (block_is_transparent(block, context->count)) {
        return PAINT_NOTHING;
    }
    palette_paint_nth(&pulse->palette, number, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_pulse = {
    .schema = {.name = "pulse", .size = sizeof(struct pulse), .fields = fields, .finish = finish},
    .paint = paint,
    .reads_period = true,
    .same_for_all_pixels = true,
};
