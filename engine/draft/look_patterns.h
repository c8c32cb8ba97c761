/*
 * Writes each look as a pattern, with a part for each track. From the bottom up, a part has a dim
 * background, a pulse on the low accents, a moving effect for each phrase, and a pulse on the high
 * accents.
 */
#ifndef CUELIGHT_ENGINE_DRAFT_LOOK_PATTERNS_H
#define CUELIGHT_ENGINE_DRAFT_LOOK_PATTERNS_H

#include "engine/draft/draft_plan.h"

/* Relays and sparse parts must end each section cleanly, so their cues are in their tracks. */
static inline bool part_plays_patterns(const struct part *part)
{
    return part->kind != LIGHT_RELAY && !part->is_sparse;
}

/* Returns the opacity that gives the part the same dim light at any gamma. */
double background_opacity(const struct part *part);

/* Returns a list with the key "patterns" and no parent. Check `builder->failed`. */
struct node *build_look_patterns(struct node_builder *builder, const struct draft_plan *plan);

#endif
