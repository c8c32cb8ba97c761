/*
 * The layers as they stand after a trigger, and how they lie on the frames of one show. It does not
 * change once it is shared, so each bus plans from it on its own thread.
 */
#ifndef CUELIGHT_ENGINE_MIX_LAYER_SET_H
#define CUELIGHT_ENGINE_MIX_LAYER_SET_H

#include "engine/mix/demand_meter.h"
#include "engine/mix/layer.h"

/* Frames go on past the show's end, up to this one. */
enum { LAYERED_FRAME_COUNT = INT32_MAX };

/* Special values of `layer_set.show_frame`. */
enum { SHOW_PLAYS = -1, SHOW_IS_HIDDEN = -2 };

/* A bit for each layer, by its index. */
struct layer_mask {
    uint64_t words[MAX_LAYERS / 64];
};

struct layer_set {
    atomic_uint references;
    LIST_OF(struct layer) layers; /* from the bottom up */
    size_t below_count;           /* of them lie under the show */
    struct layer_mask *masks;     /* for each of the show's fixtures: the layers that reach it */

    int64_t show_frame; /* the frame at which the show is paused, or a special value */
    int64_t origin_us;  /* the clock time of frame 0 in the first lap */
    int64_t created_us;

    /* The current limit. From `gains_end_us` on, the gains are those that suit any light. */
    struct allowed_gains gains, safe_gains;
    int64_t gains_end_us;
};

/*
 * Returns a set with room for `capacity` layers, for a show on this rig; or NULL if memory runs
 * out. It starts empty, with the show playing, and dims nothing.
 */
struct layer_set *layer_set_new(const struct rig *rig, size_t capacity);

/* Puts a copy of the layer on top. */
void layer_set_add(struct layer_set *set, const struct rig *rig, const struct layer *layer);

/* Returns the number of frames of a show beneath these layers, which may be NULL. */
static inline int64_t layered_frame_count(const struct show *show, const struct layer_set *set)
{
    return set ? LAYERED_FRAME_COUNT : show->frame_count;
}

/* Both accept NULL. */
struct layer_set *layer_set_retain(struct layer_set *set);
void layer_set_release(struct layer_set *set);

/* Returns the first layer from `from` on that is in the mask, or MAX_LAYERS. */
size_t layer_mask_next(const struct layer_mask *mask, size_t from);

/* Returns the layers that reach any fixture of the device. */
struct layer_mask layer_set_on_device(const struct layer_set *set, const struct device *device);

#endif
