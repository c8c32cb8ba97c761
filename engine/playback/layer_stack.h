/*
 * The layers that triggers have started, by key and in their order. It uses no hardware and no
 * clock: the caller passes the time.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_LAYER_STACK_H
#define CUELIGHT_ENGINE_PLAYBACK_LAYER_STACK_H

#include "engine/mix/layer.h"
#include "engine/output/playhead.h"
#include "engine/playback/trigger.h"

struct stacked_layer {
    struct layer layer;
    struct short_string key;
    int priority;
    uint64_t order;     /* later layers have higher numbers */
    int loops;          /* 0 for ever */
    int64_t seen_us;    /* by this time, a frame has shown it */
    int64_t removed_us; /* the end of a release or a replacement; NEVER before that */
};

/* A zeroed stack is empty. */
struct layer_stack {
    ARRAY_OF(struct stacked_layer) layers; /* from the bottom up; some may have ended */
    uint64_t last_order;
    uint64_t show_order; /* of the playlist's show, whose priority is 0 */
    uint64_t revision;   /* counts the changes to the light */
};

/* Removes all layers at once. The stack may be used again. */
void layer_stack_clear(struct layer_stack *stack);

/* Frees the layers that ended by this time. That changes no light from then on. */
void layer_stack_prune(struct layer_stack *stack, int64_t time_us);

/* Returns the number of layers that are playing, fading out or waiting to start. */
size_t layer_stack_count(const struct layer_stack *stack, int64_t now_us);

/* Returns the layer with this key, ignoring case, unless it has ended or been released; or NULL. */
struct stacked_layer *layer_stack_find(const struct layer_stack *stack, const char *key,
                                       int64_t now_us);

/* The playlist's show, on which layers are started. */
struct base_show {
    struct timeline *timeline;       /* has the rig, even while no show plays */
    const struct playhead *playhead; /* NULL while none does */
};

/*
 * Applies a "start" of the show called `name`, and keeps a reference to the timeline. Fails if
 * there are MAX_LAYERS already.
 */
bool layer_stack_start(struct layer_stack *stack, const struct trigger *trigger, const char *name,
                       struct timeline *timeline, struct base_show base, int64_t now_us,
                       struct error *error);

/* Applies a "set", a "release" or a "speed". The last two do nothing if their key is not in use. */
bool layer_stack_apply(struct layer_stack *stack, const struct trigger *trigger,
                       struct base_show base, int64_t now_us, struct error *error);

/* The key "*" releases every layer. One that no frame has shown yet stays for one. */
void layer_stack_release(struct layer_stack *stack, const char *key, int64_t fade_us,
                         int64_t now_us);

struct pixel_update {
    const char *key;
    int priority;
    const char *target; /* NULL for all the rig's fixtures, in order */
    struct pixel_data data;
};

/* Writes to the layer of pixels with that key, which is made on the timeline's rig if need be. */
bool layer_stack_set_pixels(struct layer_stack *stack, const struct pixel_update *update,
                            struct timeline *timeline, int64_t now_us, struct error *error);

/* Returns the fixture or the group with that name, or NULL with `error` set. */
const struct target *layer_target_named(const struct rig *rig, const char *name,
                                        struct error *error);

#endif
