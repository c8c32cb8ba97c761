/* Resolves the names by which parts of a rig refer to each other. */
#ifndef CUELIGHT_ENGINE_RIG_LOOKUP_H
#define CUELIGHT_ENGINE_RIG_LOOKUP_H

#include "base/names.h"
#include "engine/document/problems.h"

/*
 * Returns the item with that name. If there is none, reports "no NOUN named ..." at the node `at`
 * and returns NULL. A NULL name returns NULL without a report.
 */
void *rig_lookup(const struct names *names, const char *name, const char *noun,
                 const struct node *at, struct problems *problems);

#endif
