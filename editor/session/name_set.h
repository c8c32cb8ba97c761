/* A small set of names, such as those of the folded folders. A zeroed set is empty. */
#ifndef CUELIGHT_EDITOR_SESSION_NAME_SET_H
#define CUELIGHT_EDITOR_SESSION_NAME_SET_H

#include "base/array.h"

struct name_set {
    ARRAY_OF(char *) names;
};

/* A NULL name counts as "". If memory runs out, a name is not added. */
bool name_set_has(const struct name_set *set, const char *name);
void name_set_toggle(struct name_set *set, const char *name);
void name_set_remove(struct name_set *set, const char *name);
void name_set_free(struct name_set *set);

#endif
