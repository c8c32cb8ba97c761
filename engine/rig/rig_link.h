/* Joins the parts of a rig by their names. What cannot be joined is reported and stays NULL. */
#ifndef CUELIGHT_ENGINE_RIG_RIG_LINK_H
#define CUELIGHT_ENGINE_RIG_RIG_LINK_H

#include "engine/rig/rig.h"

void rig_link(struct rig *rig, struct binder *binder);

/* The fixture or group that the node `at` names; NULL after reporting that there is none. */
struct target *rig_find_target(const struct rig *rig, const char *name, const struct node *at,
                               struct problems *problems);

#endif
