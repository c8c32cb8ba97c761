#include "engine/rig/lookup.h"

void *rig_lookup(const struct names *names, const char *name, const char *noun,
                 const struct node *at, struct problems *problems)
{
    void *item = name ? names_find(names, name) : NULL;
    if (name && !item) {
        struct spelling nearest =
            problems->errors < PROBLEMS_KEPT ? names_nearest(names, name) : (struct spelling){0};
        problems_error(problems, at, "no %s named \"%s\"%s", noun, name,
                       spelling_hint(&nearest, "add it to the rig").text);
    }
    return item;
}
