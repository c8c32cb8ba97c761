/* A show, arranged for finding what lights a fixture when. Threads may share it. */
#ifndef CUELIGHT_ENGINE_RENDER_TIMELINE_H
#define CUELIGHT_ENGINE_RENDER_TIMELINE_H

#include "engine/render/cue_index.h"
#include "engine/render/gamma.h"
#include "engine/show/show.h"

/* A track as it reaches one fixture. */
struct layer {
    const struct cue_index *cues;
    const struct pixel_run *run;
};

struct fixture_layers {
    LIST_OF(struct layer) layers; /* from the bottom up */
    const struct gamma_table *gamma;
};

struct timeline {
    const struct show *show;
    struct fixture_layers *fixtures; /* in the rig's order */
    size_t max_cues;                 /* in any one track */
    struct arena arena;
};

/* False when memory runs out; free it either way. The show must outlive it. */
bool timeline_init(struct timeline *timeline, const struct show *show);
void timeline_free(struct timeline *timeline);

#endif
