/*
 * Resolves the names by which a rig's parts refer to each other. A name that cannot be resolved is
 * reported, and its pointer stays NULL.
 */
#ifndef CUELIGHT_ENGINE_RIG_RIG_LINK_H
#define CUELIGHT_ENGINE_RIG_RIG_LINK_H

#include "engine/rig/rig.h"

void rig_link(struct rig *rig, struct binder *binder);

/* Returns the named fixture's or group's target, or NULL after reporting an error at node `at`. */
struct target *rig_find_target(const struct rig *rig, const char *name, const struct node *at,
                               struct problems *problems);

#endif
