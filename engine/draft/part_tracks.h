/* Writes a track for each part, with a cue for each section. */
#ifndef CUELIGHT_ENGINE_DRAFT_PART_TRACKS_H
#define CUELIGHT_ENGINE_DRAFT_PART_TRACKS_H

#include "engine/draft/draft_plan.h"

/* Every track of a draft is in this folder. */
#define DRAFT_FOLDER "draft"

/* Returns a list with the key "tracks" and no parent. Check `builder->failed`. */
struct node *build_part_tracks(struct node_builder *builder, const struct draft_plan *plan);

#endif
