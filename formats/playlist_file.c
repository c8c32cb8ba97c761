#include "formats/playlist_file.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "engine/playback/trigger.h"
#include "engine/rig/rig_match.h"
#include "formats/document/document_file.h"
#include "formats/playable_file.h"
#include "formats/stream/stream_file.h"

struct loader {
    struct show_library *library;
    struct binder binder;
};

enum file_kind { FILE_SHOW, FILE_PLAYLIST, FILE_OTHER };

/* A file that is too large to be a playlist, or that cannot be read, is assumed to be a show. */
static enum file_kind file_kind_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > MAX_PLAYLIST_MB << 20 || stream_file_is(path)) {
        return FILE_SHOW;
    }
    struct arena arena = {0};
    struct problems problems = {0};
    const struct node *root = document_read(path, &show_schema, &arena, &problems);
    enum file_kind kind = document_is_playlist(root)        ? FILE_PLAYLIST
                          : !root || node_find(root, "rig") ? FILE_SHOW
                                                            : FILE_OTHER;
    problems_free(&problems);
    arena_free(&arena);
    return kind;
}

bool playlist_file_is(const char *path)
{
    return file_kind_of(path) == FILE_PLAYLIST;
}

static struct loaded_show *add_entry(struct loader *loader, const char *path,
                                     struct playable *playable)
{
    struct show_library *library = loader->library;
    const char *name = path_name(path);
    struct loaded_show *entry = arena_new(&library->arena, 1, sizeof *entry);
    name = arena_strndup(&library->arena, name, (size_t)(path_extension(name) - name));
    if (!entry || !name || !ARRAY_PUSH(&library->entries, entry)) {
        problems_no_memory(loader->binder.problems);
        return NULL;
    }
    *entry = (struct loaded_show){.name = name, .playable = *playable};
    *playable = (struct playable){0};
    return entry;
}

/* `at` is the playlist node that names the show, or NULL. Returns NULL if the show is broken. */
static struct loaded_show *load_entry(struct loader *loader, const char *path,
                                      const struct node *at)
{
    struct show_library *library = loader->library;
    struct problems *problems = loader->binder.problems;
    for (size_t i = 0; i < library->entries.count; i++) {
        if (path_same_file(library->entries.items[i]->playable.show->files.items[0], path)) {
            return library->entries.items[i];
        }
    }
    struct playable playable;
    struct loaded_show *entry =
        playable_open(&playable, path, NULL, problems) ? add_entry(loader, path, &playable) : NULL;
    playable_free(&playable);
    library->skipped += !entry;
    if (at && !entry) {
        problems_warning(problems, at, "%s is skipped; fix it and restart", path_name(path));
    } else if (at && !rigs_have_same_wiring(&entry->playable.show->rig,
                                            &library->entries.items[0]->playable.show->rig)) {
        problems_warning(problems, at,
                         "%s has different hardware from \"%s\", so the lights go dark between "
                         "them; give both the same rig",
                         path_name(path), library->entries.items[0]->name);
    }
    return entry;
}

static struct loaded_show *load_named(struct loader *loader, const char *file,
                                      const struct node *at)
{
    const char *path = binder_path(&loader->binder, at, file);
    return path ? load_entry(loader, path, at) : NULL;
}

static bool is_listed(struct loader *loader, const char *path)
{
    const struct playlist *playlist = &loader->library->playlist;
    bool found = false;
    for (size_t i = 0; !found && i <= playlist->shows.count; i++) {
        const char *file =
            i < playlist->shows.count ? playlist->shows.items[i].file : playlist->idle;
        char *listed = file ? path_find(playlist->node->file, file) : NULL;
        found = listed && path_same_file(listed, path);
        free(listed);
    }
    return found;
}

/* Loads shows before streams, so that a stale stream cannot hide the show of the same name. */
static void load_folder(struct loader *loader)
{
    static const char *const extensions[] = {".json .xml", STREAM_EXTENSION};
    const struct playlist *playlist = &loader->library->playlist;
    const struct node *at = node_place(playlist->node, "folder");
    const char *folder = binder_path(&loader->binder, at, playlist->folder);
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    if (count < 0) {
        struct error error;
        error_set_errno(&error, folder, "open");
        problems_warning(loader->binder.problems, at, "%s", error.message);
    }
    for (int i = 0; i < 2 * count; i++) {
        const char *name = entries[i % count]->d_name;
        char path[PATH_MAX + NAME_MAX + 1]; /* scandir accepted `folder`, so this fits */
        snprintf(path, sizeof path, "%s/%s", folder, name);
        if (name[0] != '.' && path_has_extension_of(name, extensions[i / count]) &&
            !show_library_find(loader->library, name) && !is_listed(loader, path) &&
            file_kind_of(path) == FILE_SHOW) {
            load_entry(loader, path, at);
        }
    }
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
}

static void check_buttons(const struct show_library *library, struct problems *problems)
{
    for (size_t i = 0; i < library->playlist.buttons.count; i++) {
        const struct button *button = &library->playlist.buttons.items[i];
        struct trigger trigger;
        struct error error;
        if (!trigger_parse(button->trigger, library, &trigger, &error)) {
            problems_warning(problems, node_find(button->node, "do"), "%s", error.message);
        }
    }
}

static void add_to_list(struct loader *loader, struct loaded_show *entry)
{
    if (entry && !ARRAY_PUSH(&loader->library->list, entry)) {
        problems_no_memory(loader->binder.problems);
    }
}

static bool load_playlist(struct loader *loader, const char *path)
{
    struct show_library *library = loader->library;
    const struct playlist *playlist = &library->playlist;
    struct problems *problems = loader->binder.problems;
    const struct node *root = document_read(path, &playlist_schema, &library->arena, problems);
    if (root && check_format_version(root, problems)) {
        bind_object(&loader->binder, &playlist_schema, root, &library->playlist);
    }
    if (!root || problems->errors > 0) {
        return false;
    }
    for (size_t i = 0; i < playlist->shows.count; i++) {
        add_to_list(loader, load_named(loader, playlist->shows.items[i].file,
                                       playlist->shows.items[i].node));
    }
    library->idle =
        playlist->idle ? load_named(loader, playlist->idle, node_find(root, "idle")) : NULL;
    load_folder(loader);
    check_buttons(library, problems);
    if (library->entries.count == 0) {
        problems_error(
            problems, root,
            "there is no show to play; list one under \"shows\", or fix the errors in one");
    }
    return library->entries.count > 0;
}

bool show_library_open(struct show_library *library, const char *path, struct problems *problems)
{
    struct loader loader = {library, {.arena = &library->arena, .problems = problems}};
    if (playlist_file_is(path)) {
        return load_playlist(&loader, path);
    }
    library->playlist.brightness = 1;
    add_to_list(&loader, load_entry(&loader, path, NULL));
    return library->list.count > 0;
}
