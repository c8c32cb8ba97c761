#include "engine/playback/repertoire.h"

#include <string.h>

#include "base/path.h"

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

static bool compile_act(struct act *act, const struct compile_options *options,
                        struct problems *problems)
{
    struct report report;
    struct error error;
    if (act->show->frame_count == 0) {
        error_set(&error, "%s: this has nothing to play; name a show with a cue or a \"duration\"",
                  act->show->files.items[0]);
        problems_add(problems, &error);
        return false;
    }
    if (act->needs_compiling) {
        stream_free(act->stream);
        act->stream = compile(act->show, options, &report, problems);
        act->needs_compiling = false;
        report_free(&report);
    }
    return act->stream != NULL;
}

static size_t drop_broken(struct act **acts, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        acts[kept] = acts[i];
        kept += !acts[i]->is_broken;
    }
    return kept;
}

bool repertoire_compile(struct repertoire *repertoire, const struct compile_options *options,
                        struct problems *problems)
{
    for (size_t i = 0; i < repertoire->acts.count; i++) {
        struct act *act = repertoire->acts.items[i];
        act->is_broken = !compile_act(act, options, problems);
        if (act->is_broken && repertoire->playlist.node) {
            problems_warning(problems, repertoire->playlist.node,
                             "\"%s\" is skipped; mend it, and start again", act->name);
        }
        if (act->is_broken) {
            stream_free(act->stream);
            show_free(act->show);
            repertoire->skipped++;
        }
    }
    repertoire->acts.count = drop_broken(repertoire->acts.items, repertoire->acts.count);
    repertoire->list.count = drop_broken(repertoire->list.items, repertoire->list.count);
    repertoire->idle = repertoire->idle && !repertoire->idle->is_broken ? repertoire->idle : NULL;
    return repertoire->acts.count > 0;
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
