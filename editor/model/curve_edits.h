/* Edits to a cue's curves. */
#ifndef CUELIGHT_EDITOR_MODEL_CURVE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_CURVE_EDITS_H

#include "editor/model/cue_edits.h"

/* Returns the node of the cue's first curve on a field, or NULL. */
struct node *find_curve(const struct node *cue, const char *field);

/* Adds a curve that holds the field's value from the cue's start to its end. */
void edit_add_curve(const struct edit_context *context, const struct cue *cue, const char *field);

/* Removes a curve, and the list of curves with the last one. */
void edit_remove_curve(struct document *document, struct node *curve);

/* Removes the curves on fields that the cue no longer has. */
void edit_prune_curves(struct document *document, struct node *cue);

/* Sets a key of the curve to `value`, in the units of `curve_value`, rounded to suit the field. */
void edit_curve_value(const struct edit_context *context, const struct curve *curve,
                      struct node *key, double value);

/*
 * Adds a curve on the opacity of `cue`, whose effect starts at `span.start_us`. During the span it
 * follows `curve`, whose keys count from `origin_us`. Nothing is added if it would stay at 1.
 */
void edit_copy_opacity(const struct edit_context *context, struct node *cue, struct span span,
                       const struct curve *curve, int64_t origin_us);

/* The same for a fade, which goes from 0 at `zero_us` to 1 at `full_us`. */
void edit_copy_fade(const struct edit_context *context, struct node *cue, struct span span,
                    int64_t zero_us, int64_t full_us);

#endif
