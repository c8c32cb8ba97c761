/*
 * All that decides a draft's cues. The same plan always gives the same cues, and simplifying one
 * part or look leaves the others as they were.
 */
#ifndef CUELIGHT_ENGINE_DRAFT_DRAFT_PLAN_H
#define CUELIGHT_ENGINE_DRAFT_DRAFT_PLAN_H

#include "engine/draft/looks.h"
#include "engine/draft/parts.h"
#include "engine/show/show.h"

struct draft_plan {
    const struct show *show; /* with its tempo, marks and groups, and without the draft */
    const struct structure *structure;
    uint64_t seed;
    double fps;
    struct parts parts;
    struct look looks[MAX_LABELS];
    struct short_string pattern_names[MAX_LABELS];
};

#endif
