/*
 * Edits that move the beats, of a steady tempo or of a list. Times that are written in beats keep
 * their text, so they move too. The show must have a valid tempo. A failure changes nothing.
 */
#ifndef CUELIGHT_EDITOR_MODEL_BEAT_EDITS_H
#define CUELIGHT_EDITOR_MODEL_BEAT_EDITS_H

#include "editor/model/cue_edits.h"

/* `factor` is 2 or 0.5. The first downbeat stays on a beat, and still starts a bar. */
bool edit_scale_tempo(const struct edit_context *context, double factor, struct error *error);

/* Moves every beat by this fraction of a beat. The bars move with them. */
bool edit_shift_beats(const struct edit_context *context, double beats, struct error *error);

struct beat_drag {
    enum beat_drag_kind {
        DRAG_ONE_BEAT, /* a steady tempo becomes a list */
        DRAG_ALL_BEATS,
        DRAG_TEMPO, /* the first beat stays, and the others spread or close up */
    } kind;
    int beat;
    int64_t to_us; /* the beat goes as near to this as it can */
};

/* Returns where the drag would put any beat. */
int64_t beat_time_after_drag(const struct tempo *tempo, const struct beat_drag *drag, int beat);

bool edit_drag_beat(const struct edit_context *context, const struct beat_drag *drag,
                    struct error *error);

#endif
