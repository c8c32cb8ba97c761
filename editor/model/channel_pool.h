/* Hands out the free channels of one kind of chip, and adds chips to the rig when they run out. */
#ifndef CUELIGHT_EDITOR_MODEL_CHANNEL_POOL_H
#define CUELIGHT_EDITOR_MODEL_CHANNEL_POOL_H

#include "editor/model/cue_edits.h"

enum { MAX_ADDED_DEVICES = 256 }; /* by one edit */

/* Set `context`, and zero the rest. */
struct channel_pool {
    const struct edit_context *context;
    const struct device *model;     /* the device of which the added ones are copies */
    const struct fixture *replaced; /* optional: its channels count as free */
    size_t device; /* where the search goes on: an index in the rig, and a channel */
    unsigned channel;
    const char *added_name; /* of the device that was added last */
    size_t added_count;
};

/* Starts at a channel of a device of the context's show. */
void channel_pool_start(struct channel_pool *pool, const struct device *device, unsigned channel);

/* Adds a copy of the model to the rig, and sets `added_name`. */
bool channel_pool_add_device(struct channel_pool *pool, struct error *error);

/*
 * Wires `fixture` to `count` pixels of `width` channels. If the replaced fixture has that width, it
 * keeps the channels that it has. Fails if too many devices would have to be added.
 */
bool channel_pool_wire(struct channel_pool *pool, struct node *fixture, size_t count,
                       unsigned width, struct error *error);

#endif
