#include "editor/session/name_set.h"

#include <string.h>

#include "base/text.h"

static size_t index_of(const struct name_set *set, const char *name)
{
    size_t index = 0;
    while (index < set->names.count && strcmp(set->names.items[index], text_or_empty(name)) != 0) {
        index++;
    }
    return index;
}

bool name_set_has(const struct name_set *set, const char *name)
{
    return index_of(set, name) < set->names.count;
}

void name_set_toggle(struct name_set *set, const char *name)
{
    size_t index = index_of(set, name);
    if (index < set->names.count) {
        free(set->names.items[index]);
        set->names.items[index] = set->names.items[--set->names.count];
        return;
    }
    char *copy = strdup(text_or_empty(name));
    if (!copy || !ARRAY_PUSH(&set->names, copy)) {
        free(copy);
    }
}

void name_set_remove(struct name_set *set, const char *name)
{
    if (name_set_has(set, name)) {
        name_set_toggle(set, name);
    }
}

void name_set_free(struct name_set *set)
{
    for (size_t i = 0; i < set->names.count; i++) {
        free(set->names.items[i]);
    }
    free(set->names.items);
    *set = (struct name_set){0};
}
