#include "engine/station/repertoire.h"

#include <string.h>

#include "devices/base/path.h"

void repertoire_free(struct repertoire *repertoire)
{
    for (size_t i = 0; i < repertoire->acts.count; i++) {
        stream_free(repertoire->acts.items[i]->stream);
        show_free(repertoire->acts.items[i]->show);
    }
    free(repertoire->acts.items);
    free(repertoire->list.items);
    arena_free(&repertoire->arena);
    *repertoire = (struct repertoire){0};
}

struct act *repertoire_find(const struct repertoire *repertoire, const char *name)
{
    const size_t lengths[] = {strlen(name), (size_t)(path_extension(name) - name)};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for (size_t j = 0; j < repertoire->acts.count; j++) {
            struct act *act = repertoire->acts.items[j];
            if (strncasecmp(act->name, name, lengths[i]) == 0 && !act->name[lengths[i]]) {
                return act;
            }
        }
    }
    return NULL;
}
