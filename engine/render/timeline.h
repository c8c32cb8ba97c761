/* A show, indexed by pixel and by time. It never changes, so threads may share it. */
#ifndef CUELIGHT_ENGINE_RENDER_TIMELINE_H
#define CUELIGHT_ENGINE_RENDER_TIMELINE_H

#include "engine/render/gamma.h"
#include "engine/render/interval_index.h"
#include "engine/show/show.h"

/* One run of a track's target. */
struct track_run {
    const struct track *track;
    const struct interval_index *cues; /* the track's, by time in µs */
    const struct pixel_run *pixels;
};

struct fixture_timeline {
    LIST_OF(struct track_run) runs; /* those on this fixture, from the bottom track up */
    struct interval_index by_pixel; /* of `runs` */
    const struct gamma_table *gamma;
};

struct timeline {
    const struct show *show;
    struct fixture_timeline *fixtures; /* in the rig's order */
    struct arena arena;
    atomic_uint references; /* only for one from `timeline_new` */
};

/* Returns false when memory runs out; free it either way. The show must outlive it. */
bool timeline_init(struct timeline *timeline, const struct show *show);
void timeline_free(struct timeline *timeline);

/* Returns a shared timeline, which holds a reference to its show, or NULL if memory runs out. */
struct timeline *timeline_new(struct show *show);

/* Adds a reference to a shared timeline, and returns it. */
struct timeline *timeline_retain(struct timeline *timeline);

/* Drops a reference, and frees the timeline if that was the last. Accepts NULL. */
void timeline_release(struct timeline *timeline);

/* Returns the part of a run that lies in a range of pixels. Its count is not above 0 if none does.
 */
struct pixel_run pixel_run_clip(const struct pixel_run *run, struct interval pixels);

/* Iterates over the track runs that reach some pixels of a fixture, from the bottom up. */
struct run_search {
    const struct fixture_timeline *fixture;
    struct interval pixels;
    size_t next;

    /* The current result. */
    const struct track_run *run;
    struct pixel_run part; /* the pixels of `run` that lie in the range; at least one */
};

/* Set `fixture` and `pixels`, zero the rest, and call this until it returns false. */
bool run_search_next(struct run_search *search);

/* Returns the track's next cue after `previous` (NULL for the first) that overlaps, or NULL. */
const struct cue *track_run_next_cue(const struct track_run *run, const struct cue *previous,
                                     struct interval time_us);

#endif
