/* The field tables of a show's tempo, and the checks of its beats and bars. */
#include <math.h>

#include "engine/show/show.h"

static const struct field beat_fields[] = {
    {FIELD("at", FIELD_POSITION, struct beat, time_us), .help = "a beat's time in seconds"},
    {0},
};

static const struct schema beat_schema = {
    .name = "beat", .size = sizeof(struct beat), .fields = beat_fields, .is_scalar = true};

static const struct field bar_change_fields[] = {
    {FIELD("beat", FIELD_INTEGER, struct bar_change, beat), .required = true, .max = MAX_BEAT,
     .help = "the beat on which a bar starts, counting from 0"},
    {FIELD("beats_per_bar", FIELD_INTEGER, struct bar_change, beats_per_bar), .min = 1,
     .max = MAX_BEATS_PER_BAR, .help = "the beats in each bar from here on; by default, as before"},
    {0},
};

static const struct schema bar_change_schema = {
    .name = "bar_change", .size = sizeof(struct bar_change), .fields = bar_change_fields};

static const struct field tempo_fields[] = {
    {FIELD("bpm", FIELD_NUMBER, struct written_tempo, tempo.bpm), .sample = "120", .min = MIN_BPM,
     .max = MAX_BPM, .help = "the tempo in beats per minute"},
    {FIELD("first_beat", FIELD_POSITION, struct written_tempo, tempo.first_beat_us),
     .help = "the time of the first beat"},
    {FIELD("beats_per_bar", FIELD_INTEGER, struct written_tempo, tempo.beats_per_bar),
     .fallback = "4", .min = 1, .max = MAX_BEATS_PER_BAR, .help = "the beats in a bar"},
    {FIELD("pickup", FIELD_INTEGER, struct written_tempo, tempo.pickup), .fallback = "0",
     .max = MAX_BEATS_PER_BAR - 1, .help = "the beats before the first bar starts"},
    {FIELD("bar_changes", FIELD_LIST, struct written_tempo, bar_changes),
     .schema = &bar_change_schema, .help = "where the metre changes, or a bar starts early"},
    {FIELD("beats", FIELD_LIST, struct written_tempo, beats), .schema = &beat_schema, .min = 2,
     .help = "the time of every beat"},
    {0},
};

static void use_beat_list(struct written_tempo *written, struct problems *problems)
{
    const struct beat *beats = written->beats.items;
    size_t count = written->beats.count;
    for (size_t i = 1; i < count; i++) {
        if (beats[i].time_us <= beats[i - 1].time_us) {
            problems_error(problems, beats[i].node,
                           "this beat is not after the one before it; list them in order of time");
            return;
        }
    }
    if (node_find(written->node, "first_beat")) {
        problems_warning(problems, node_find(written->node, "first_beat"),
                         "the list of beats overrides this; remove it");
    }
    double mean_bpm =
        60e6 * (double)(count - 1) / (double)(beats[count - 1].time_us - beats[0].time_us);
    written->tempo.bpm = written->tempo.bpm > 0 ? written->tempo.bpm : mean_bpm;
    written->tempo.first_beat_us = beats[0].time_us;
    written->tempo.beats = beats;
    written->tempo.beat_count = count;
}

/* Numbers each change's bar by the changes before it. It stops at one that is out of order. */
static void use_bar_changes(struct written_tempo *written, struct problems *problems)
{
    struct tempo *tempo = &written->tempo;
    tempo->bar_changes = written->bar_changes.items;
    for (size_t i = 0; i < written->bar_changes.count; i++) {
        struct bar_change *change = &written->bar_changes.items[i];
        if (i > 0 && change->beat <= change[-1].beat) {
            problems_error(problems, node_place(change->node, "beat"),
                           "this change is not after the one before it; list them in order");
            return;
        }
        if (change->beat < tempo->pickup) {
            problems_error(problems, node_place(change->node, "beat"),
                           "this is within the pickup; write %d or more, or lower \"pickup\"",
                           tempo->pickup);
            return;
        }
        if (change->beats_per_bar == 0) {
            change->beats_per_bar = tempo_beats_per_bar(tempo, change->beat);
        }
        change->bar = (int)ceil(tempo_bar_of_beat(tempo, change->beat));
        tempo->bar_change_count++;
    }
}

static void finish_tempo(void *object, const struct node *node, struct binder *binder)
{
    struct written_tempo *written = object;
    if (written->beats.count >= 2) {
        use_beat_list(written, binder->problems);
    } else if (!node_find(node, "bpm") && !node_find(node, "beats")) {
        problems_error(binder->problems, node,
                       "\"bpm\" is missing; add it, or a list of \"beats\"");
    }
    use_bar_changes(written, binder->problems);
    /* After an invalid tempo, use a default, so that every time in beats is not also an error. */
    written->tempo.bpm = written->tempo.bpm > 0 ? written->tempo.bpm : 120;
    binder->time_base->tempo = written->tempo;
}

const struct schema tempo_schema = {.name = "tempo",
                                    .size = sizeof(struct written_tempo),
                                    .fields = tempo_fields,
                                    .finish = finish_tempo};
