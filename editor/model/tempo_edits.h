/* Edits to the tempo. None of them leaves a time that the show can no longer work out. */
#ifndef CUELIGHT_EDITOR_MODEL_TEMPO_EDITS_H
#define CUELIGHT_EDITOR_MODEL_TEMPO_EDITS_H

#include "editor/model/cue_edits.h"
#include "engine/beats/beats.h"

#define NEW_SHOW_BPM "120"

/* Returns true if the tempo is still that of a new show, and no time is written in its beats. */
bool tempo_is_placeholder(const struct node *show);

/* These copy one field, or all, from another tempo's node. A field that it lacks is removed. */
void edit_tempo_field(struct document *document, const struct node *source, const char *name);
void edit_set_tempo(struct document *document, const struct node *source);

/* Sets the tempo to a list of beats. */
void edit_set_beats(struct document *document, const struct beats *beats);

/* Sets a steady tempo. It replaces a list of beats, and starts on the first of them. */
void edit_steady_tempo(const struct edit_context *context, const char *bpm);

/* Removes the tempo, and rewrites every time in beats in seconds. Fails if a cue needs the beats.
 */
bool edit_remove_tempo(const struct edit_context *context, struct error *error);

#endif
