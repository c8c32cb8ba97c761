/* Builds the targets of groups and tracks from their members and their "pixels". */
#ifndef CUELIGHT_ENGINE_RIG_TARGET_H
#define CUELIGHT_ENGINE_RIG_TARGET_H

#include "engine/rig/rig.h"

/* The pixels that may be tested one by one for repeats, in all groups; and again, in all tracks. */
enum { MAX_OVERLAP_PIXELS = 1 << 26 };

#define PIXELS_FIELD(type)                                                                         \
    {                                                                                              \
        FIELD("pixels", FIELD_TEXT, type, pixels),                                                 \
            .sample = "1",                                                                         \
            .help = "the pixels to use, counted from 1, such as \"1-8, 12, 30-20/2\""              \
    }

/* Set `rig` and `binder`, and zero the rest. The limits apply to all that one builder builds. */
struct target_builder {
    const struct rig *rig;
    struct binder *binder;

    ARRAY_OF(struct pixel_run) runs; /* of the target being built */
    struct fixture_visits *visits;   /* for each fixture */
    size_t total_runs, total_overlap_pixels;
    bool failed; /* a limit was passed or memory ran out, and that has been reported */
};

void target_builder_free(struct target_builder *builder);

/*
 * Both fill the runs and the counts of an empty target, from the binder's arena. `node` is the
 * group or the track. They return false after reporting an error.
 */
bool target_join(struct target_builder *builder, const struct target *const *parts, size_t count,
                 const struct node *node, struct target *joined);
bool target_pick(struct target_builder *builder, const struct target *whole, const char *pixels,
                 const struct node *node, struct target *picked);

/* Returns the run that contains a pixel, which must be less than the target's `pixel_count`. */
const struct pixel_run *target_find_run(const struct target *target, size_t pixel);

/* Returns the fixture's pixel number for the run's pixel `index`. */
static inline int run_pixel(const struct pixel_run *run, int index)
{
    return run->first + index * run->step;
}

#endif
