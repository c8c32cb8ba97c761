#include "engine/playback/show_library.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/path.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A Falcon Player announces a show by the last of these. */
#define SHOW_EXTENSIONS ".json .xml .cuestream .fseq"

void show_library_free(struct show_library *library)
{
    for (size_t i = 0; show_library_at(library, i); i++) {
        loaded_show_unload(show_library_at(library, i));
    }
    show_library_free_retired(library, NULL);
    free(library->retired.items);
    free(library->entries.items);
    free(library->late_entries.items);
    free(library->list.items);
    arena_free(&library->arena);
    *library = (struct show_library){0};
}

struct loaded_show *show_library_new_entry(struct show_library *library, const char *path)
{
    const char *name = path_name(path);
    struct loaded_show *entry = arena_new(&library->arena, 1, sizeof *entry);
    if (entry) {
        entry->name = arena_strndup(&library->arena, name, (size_t)(path_extension(name) - name));
        entry->path = arena_strndup(&library->arena, path, strlen(path));
    }
    return entry && entry->name && entry->path ? entry : NULL;
}

struct loaded_show *show_library_add_late(struct show_library *library, const char *path)
{
    struct loaded_show *entry =
        library->late_entries.count < MAX_LATE_SHOWS ? show_library_new_entry(library, path) : NULL;
    return entry && ARRAY_PUSH(&library->late_entries, entry) ? entry : NULL;
}

static bool compile_playable(struct playable *playable, const struct compile_options *options,
                             struct problems *problems)
{
    struct error error;
    if (playable->show->frame_count == 0) {
        error_set(&error, "%s: this has nothing to play; give a show with a cue or a \"duration\"",
                  playable->show->files.items[0]);
        problems_add(problems, &error);
        return false;
    }
    return playable_compile(playable, options, problems);
}

bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems)
{
    size_t count = library->entries.count;
    library->options = (struct compile_options){
        .tactics = options->tactics, .fit = options->fit, .extent = options->extent};
    library->entries.count = 0;
    for (size_t i = 0; i < count; i++) {
        struct loaded_show *entry = library->entries.items[i];
        if (compile_playable(&entry->playable, options, problems)) {
            library->entries.items[library->entries.count++] = entry;
            continue;
        }
        /* `check` compiles everything, and so also finds overloads, which `run` plays fitted. */
        if (library->playlist.node && options->extent != COMPILE_ALL) {
            problems_warning(problems, library->playlist.node,
                             "\"%s\" is skipped until it is fixed", entry->name);
        }
        loaded_show_unload(entry);
        library->skipped++;
        if (!ARRAY_PUSH(&library->late_entries, entry)) {
            problems_no_memory(problems);
        }
    }
    return library->entries.count > 0;
}

static struct loaded_show *entry_at(const struct show_library *library, size_t index)
{
    size_t late_index = index - library->entries.count;
    return index < library->entries.count             ? library->entries.items[index]
           : late_index < library->late_entries.count ? library->late_entries.items[late_index]
                                                      : NULL;
}

struct loaded_show *show_library_at(struct show_library *library, size_t index)
{
    pthread_mutex_lock(&library->lock);
    struct loaded_show *entry = entry_at(library, index);
    pthread_mutex_unlock(&library->lock);
    return entry;
}

/* The whole name comes first, since "Act 1.5" is not "Act 1" with an extension. */
struct loaded_show *show_library_lookup(const struct show_library *library, const char *name)
{
    struct loaded_show *entry;
    for (size_t i = 0; (entry = entry_at(library, i)); i++) {
        if (strcasecmp(entry->name, name) == 0) {
            return entry;
        }
    }
    size_t length = (size_t)(path_extension(name) - name);
    bool is_show_file = path_has_extension_of(name, SHOW_EXTENSIONS);
    for (size_t i = 0; (entry = entry_at(library, i)); i++) {
        if (is_show_file ? strncasecmp(entry->name, name, length) == 0 && !entry->name[length]
                         : strcasecmp(path_name(entry->path), name) == 0) {
            return entry;
        }
    }
    return NULL;
}

struct loaded_show *show_library_find(struct show_library *library, const char *name,
                                      struct error *error)
{
    pthread_mutex_lock(&library->lock);
    struct loaded_show *entry = show_library_lookup(library, name);
    uint64_t fingerprint =
        !entry && library->folder ? file_fingerprint(library->folder) : library->folder_fingerprint;
    if (fingerprint != library->folder_fingerprint) {
        library->folder_fingerprint = fingerprint;
        library->loader->scan_folder(library);
        entry = show_library_lookup(library, name);
    }
    struct spelling spelling = {.word = name};
    for (size_t i = 0; !entry && entry_at(library, i); i++) {
        spelling_consider(&spelling, entry_at(library, i)->name);
    }
    pthread_mutex_unlock(&library->lock);
    if (!entry) {
        error_set(error, "no show named \"%s\"%s", name,
                  spelling_hint(&spelling, strchr(name, '=') ? "only \"start\" takes parameters"
                                                             : "put it in the playlist's folder")
                      .text);
    }
    return entry;
}

/* Logs the first error, unless it was the last one logged. */
static void log_fault(struct loaded_show *entry, const struct problems *problems,
                      const struct log_sink *log_sink)
{
    const char *reason = problems_first_error(problems, "out of memory");
    uint64_t hash = text_hash(reason);
    if (hash != entry->logged_fault) {
        log_message(log_sink, "\"%s\" %s until it is fixed: %s", entry->name,
                    entry->playable.show ? "plays in its old version" : "is skipped", reason);
    }
    entry->logged_fault = hash;
}

int64_t show_library_refresh(struct show_library *library, struct loaded_show *entry,
                             const struct log_sink *log_sink)
{
    uint64_t fingerprint = library->loader ? loaded_show_fingerprint(entry) : 0;
    if (!library->loader || (entry->playable.show && fingerprint == entry->fingerprint)) {
        return 0;
    }
    int64_t started_us = clock_now_us(&monotonic_clock);
    struct playable playable;
    struct problems problems = {0};
    entry->fingerprint = fingerprint;
    if (library->loader->open(&playable, entry->path, NULL, &problems) &&
        compile_playable(&playable, &library->options, &problems) &&
        ARRAY_PUSH(&library->retired, entry->playable)) {
        bool has_changed_again = loaded_show_fingerprint(entry) != fingerprint;
        entry->playable = (struct playable){0};
        loaded_show_unload(entry);
        entry->playable = playable;
        entry->fingerprint = loaded_show_fingerprint(entry) + has_changed_again;
        entry->logged_fault = 0;
        log_message(log_sink, "Loaded %s", entry->path);
    } else {
        log_fault(entry, &problems, log_sink);
        playable_free(&playable);
    }
    problems_free(&problems);
    return clock_now_us(&monotonic_clock) - started_us;
}

void show_library_free_retired(struct show_library *library, const struct show *in_use)
{
    size_t count = library->retired.count;
    library->retired.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (in_use && library->retired.items[i].show == in_use) {
            library->retired.items[library->retired.count++] = library->retired.items[i];
        } else {
            playable_free(&library->retired.items[i]);
        }
    }
}
