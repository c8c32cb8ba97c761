#include "editor/model/beat_edits.h"

#include <math.h>

#include "editor/model/bar_edits.h"

/* A dragged beat stays this fraction of the way from each neighbour. */
#define MIN_GAP 0.1

/* The most that one drag can multiply or divide the tempo by. */
#define MAX_STRETCH 2.0

/* The beats that an edit gives. */
struct new_beats {
    size_t count; /* 0 for a steady tempo */
    double bpm;
    double offset, step;          /* new beat n is old beat `offset` + n * `step`, */
    const struct beat_drag *drag; /* unless this is set */
};

static int64_t new_time_us(const struct tempo *tempo, const struct new_beats *beats, size_t beat)
{
    return beats->drag ? beat_time_after_drag(tempo, beats->drag, (int)beat)
                       : tempo_time_us(tempo, beats->offset + (double)beat * beats->step);
}

static bool check_beats(const struct tempo *tempo, const struct new_beats *beats,
                        struct error *error)
{
    if (beats->bpm != tempo->bpm && (beats->bpm < MIN_BPM || beats->bpm > MAX_BPM)) {
        return FAIL(error, "that would be %.4g bpm; a tempo is from %d to %d", beats->bpm, MIN_BPM,
                    MAX_BPM);
    }
    if (new_time_us(tempo, beats, 0) < 0) {
        return FAIL(error, "the first beat would be before the show's start; shift later instead");
    }
    if (beats->count > MAX(MAX_MADE_BEATS, tempo->beat_count)) {
        return FAIL(error, "that would list more than %s beats; use a steady tempo",
                    format_count(MAX_MADE_BEATS).text);
    }
    return new_time_us(tempo, beats, MAX(beats->count, 1) - 1) <= MAX_TIME_US ||
           FAIL(error, "a beat would be more than 24 hours into the show; move it earlier");
}

/* Unless the list gets shorter, it keeps its nodes, and beats that do not move keep their text. */
static void write_list(const struct edit_context *context, const struct new_beats *beats)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const size_t kept = beats->count < tempo->beat_count ? 0 : tempo->beat_count;
    struct document *document = context->document;
    struct node *node = editable(context->show->tempo.node);
    edit_field(document, node, "first_beat", NULL);
    if (kept == 0) {
        edit_field(document, node, "beats", NULL);
    }
    for (size_t i = 0; i < beats->count; i++) {
        const int64_t time_us = new_time_us(tempo, beats, i);
        const struct short_string text = format_decimal((double)time_us / 1e6);
        if (i >= kept) {
            edit_add_item(document, node, "beats", text.text);
        } else if (time_us != tempo->beats[i].time_us) {
            edit_item(document, editable(tempo->beats[i].node), text.text);
        }
    }
}

static bool write_beats(const struct edit_context *context, const struct new_beats *beats,
                        struct error *error)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    struct node *node = editable(context->show->tempo.node);
    if (!check_beats(tempo, beats, error)) {
        return false;
    }
    if (beats->bpm != tempo->bpm && node_find(node, "bpm")) {
        edit_number(context->document, node, "bpm", beats->bpm);
    }
    if (beats->count > 0) {
        write_list(context, beats);
    } else if (new_time_us(tempo, beats, 0) != tempo->first_beat_us) {
        edit_position(context->document, context->show, node, "first_beat",
                      new_time_us(tempo, beats, 0));
    }
    return true;
}

bool edit_scale_tempo(const struct edit_context *context, double factor, struct error *error)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    struct new_beats beats = {
        .bpm = tempo->bpm * factor, .offset = fmod(tempo->pickup, 1 / factor), .step = 1 / factor};
    if (tempo->beats) {
        beats.count = (size_t)fmax(1, ((double)tempo->beat_count - 1 - beats.offset) * factor) + 1;
    }
    if (!write_beats(context, &beats, error)) {
        return false;
    }
    edit_renumber_bars(context, beats.offset, beats.step);
    return true;
}

bool edit_shift_beats(const struct edit_context *context, double beats, struct error *error)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    return write_beats(context, &(struct new_beats){tempo->beat_count, tempo->bpm, beats, 1, NULL},
                       error);
}

/* The tempo has three decimals, as one that was typed or detected does. */
static double bpm_after_drag(const struct tempo *tempo, const struct beat_drag *drag)
{
    if (drag->kind != DRAG_TEMPO || drag->beat == 0) {
        return tempo->bpm;
    }
    double stretch = (double)(drag->to_us - tempo->first_beat_us) /
                     (double)(tempo_time_us(tempo, drag->beat) - tempo->first_beat_us);
    return round(1000 * tempo->bpm / fmax(1 / MAX_STRETCH, fmin(stretch, MAX_STRETCH))) / 1000;
}

int64_t beat_time_after_drag(const struct tempo *tempo, const struct beat_drag *drag, int beat)
{
    const int64_t time_us = tempo_time_us(tempo, beat);
    if (drag->kind == DRAG_ONE_BEAT) {
        const int64_t earliest_us = beat == 0 ? 0 : tempo_time_us(tempo, beat - 1 + MIN_GAP);
        const int64_t latest_us = tempo_time_us(tempo, beat + 1 - MIN_GAP);
        return beat == drag->beat ? MAX(earliest_us, MIN(drag->to_us, latest_us)) : time_us;
    }
    if (drag->kind == DRAG_ALL_BEATS || drag->beat == 0) {
        return time_us + MAX(-tempo->first_beat_us, drag->to_us - tempo_time_us(tempo, drag->beat));
    }
    return tempo->first_beat_us + llround((double)(time_us - tempo->first_beat_us) * tempo->bpm /
                                          fmax(MIN_BPM, bpm_after_drag(tempo, drag)));
}

bool edit_drag_beat(const struct edit_context *context, const struct beat_drag *drag,
                    struct error *error)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    struct new_beats beats = {tempo->beat_count, bpm_after_drag(tempo, drag), .drag = drag};
    if (drag->kind == DRAG_ONE_BEAT) {
        /* A list's last interval repeats, so two beats that do not move must follow this one. */
        beats.count = MAX(beats.count, (size_t)drag->beat + 3);
    }
    return write_beats(context, &beats, error);
}
