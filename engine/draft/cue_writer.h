/* Writes the fields of a draft's cues. Without a tempo, a beat is written as half a second. */
#ifndef CUELIGHT_ENGINE_DRAFT_CUE_WRITER_H
#define CUELIGHT_ENGINE_DRAFT_CUE_WRITER_H

#include "engine/draft/draft_plan.h"

struct cue_writer {
    struct node_builder *builder;
    const struct draft_plan *plan;
    const struct part *part; /* the one that the cues light */
    struct node *cues;       /* the list that they join */
};

/* Returns the tempo that lengths are chosen by: the show's, or 120 bpm in bars of four. */
struct tempo draft_tempo(const struct draft_plan *plan);

/* Returns the length in beats, from one beat to sixteen bars, that is nearest to `seconds`. */
double musical_length(const struct draft_plan *plan, double seconds);

/* Appends a cue that has only its type. */
struct node *write_cue(const struct cue_writer *writer, const char *type);

void write_length(const struct cue_writer *writer, struct node *cue, const char *key, double beats);

/*
 * Both write colours of a look, as the part can show them: white if it has no colours, and pure
 * hues if it cannot dim. `roles` has a letter for each: b, m, s or h; see `enum palette_role`.
 */
void write_color(const struct cue_writer *writer, struct node *cue, const struct look *look,
                 char role);
void write_palette(const struct cue_writer *writer, struct node *cue, const struct look *look,
                   const char *roles);

#endif
