#include "engine/playback/show_library.h"

#include <string.h>

#include "base/path.h"

void show_library_free(struct show_library *library)
{
    for (size_t i = 0; i < library->entries.count; i++) {
        playable_free(&library->entries.items[i]->playable);
    }
    free(library->entries.items);
    free(library->list.items);
    arena_free(&library->arena);
    *library = (struct show_library){0};
}

static bool compile_entry(struct loaded_show *entry, const struct compile_options *options,
                          struct problems *problems)
{
    struct error error;
    if (entry->playable.show->frame_count == 0) {
        error_set(&error, "%s: this has nothing to play; give a show with a cue or a \"duration\"",
                  entry->playable.show->files.items[0]);
        problems_add(problems, &error);
        return false;
    }
    return playable_compile(&entry->playable, options, problems);
}

static size_t drop_broken(struct loaded_show **entries, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        entries[kept] = entries[i];
        kept += !entries[i]->is_broken;
    }
    return kept;
}

bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems)
{
    for (size_t i = 0; i < library->entries.count; i++) {
        struct loaded_show *entry = library->entries.items[i];
        entry->is_broken = !compile_entry(entry, options, problems);
        /* `check` compiles everything, and so also finds overloads, which `run` plays fitted. */
        if (entry->is_broken && library->playlist.node && options->extent != COMPILE_ALL) {
            problems_warning(problems, library->playlist.node,
                             "\"%s\" is skipped; fix it and restart", entry->name);
        }
        if (entry->is_broken) {
            playable_free(&entry->playable);
            library->skipped++;
        }
    }
    library->entries.count = drop_broken(library->entries.items, library->entries.count);
    library->list.count = drop_broken(library->list.items, library->list.count);
    library->idle = library->idle && !library->idle->is_broken ? library->idle : NULL;
    return library->entries.count > 0;
}

struct loaded_show *show_library_find(const struct show_library *library, const char *name)
{
    const size_t lengths[] = {strlen(name), (size_t)(path_extension(name) - name)};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for (size_t j = 0; j < library->entries.count; j++) {
            struct loaded_show *entry = library->entries.items[j];
            if (strncasecmp(entry->name, name, lengths[i]) == 0 && !entry->name[lengths[i]]) {
                return entry;
            }
        }
    }
    return NULL;
}
