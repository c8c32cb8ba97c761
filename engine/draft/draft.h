/*
 * Writes a first draft of a show from its music, in five steps:
 *
 * 1. engine/structure/ marks the sections and the accents.
 * 2. parts.c divides the rig into a few targets.
 * 3. looks.c gives each kind of section a palette and an energy.
 * 4. look_patterns.c and part_tracks.c write the cues.
 * 5. trial.c compiles them, and simplifies the plan until they suit the rig.
 */
#ifndef CUELIGHT_ENGINE_DRAFT_DRAFT_H
#define CUELIGHT_ENGINE_DRAFT_DRAFT_H

#include "engine/compile/compile.h"
#include "engine/document/node_build.h"
#include "engine/structure/music_analysis.h"

#define MAX_DRAFT_SAMPLES 2e10 /* channels times frames, since each trial compiles them all */

enum { MAX_DRAFT_SEED = 1000000000 };

struct draft_options {
    long seed;
    struct compile_options compile; /* only its cancellation and its progress are used */
};

struct draft_result {
    bool has_new_groups;            /* in the rig */
    char summary[MAX_MESSAGE_SIZE]; /* for the user, with all that was simplified */
};

/* Returns true if the show's document has tracks that a new draft would replace. */
bool draft_is_in(const struct node *show);

/*
 * Adds a draft to the document of a show that has audio, and its rig inside it. The draft goes
 * beneath the other tracks, and replaces an earlier one. It may also change the tempo if there is
 * none, the marks, the frame rate and the rig's groups. After a failure, discard the document.
 * `analysis` is updated if it is not of that audio.
 */
bool draft_write(struct node_builder *builder, struct node *show, struct music_analysis *analysis,
                 const struct draft_options *options, struct draft_result *result,
                 struct error *error);

#endif
