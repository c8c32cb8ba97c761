#include "formats/playlist_file.h"

#include <dirent.h>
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

enum contents { HOLDS_SHOW, HOLDS_PLAYLIST, HOLDS_OTHER };

/* What is too large to look into, or cannot be read, is taken for a show. */
static enum contents contents_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > MAX_PLAYLIST_MB << 20 || stream_file_is(path)) {
        return HOLDS_SHOW;
    }
    struct arena arena = {0};
    struct problems problems = {0};
    const struct node *root = document_read(path, &show_schema, &arena, &problems);
    enum contents contents = document_is_playlist(root)        ? HOLDS_PLAYLIST
                             : !root || node_find(root, "rig") ? HOLDS_SHOW
                                                               : HOLDS_OTHER;
    problems_free(&problems);
    arena_free(&arena);
    return contents;
}

bool playlist_file_is(const char *path)
{
    return contents_of(path) == HOLDS_PLAYLIST;
}

static struct loaded_show *keep_entry(struct loader *loader, const char *path,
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

/* `at` is where it is named, or NULL. Returns NULL for a broken one. */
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
        playable_open(&playable, path, NULL, problems) ? keep_entry(loader, path, &playable) : NULL;
    playable_free(&playable);
    library->skipped += !entry;
    if (at && !entry) {
        problems_warning(problems, at, "%s is skipped; mend it, and start again", path_name(path));
    } else if (at && !rigs_have_same_wiring(&entry->playable.show->rig,
                                            &library->entries.items[0]->playable.show->rig)) {
        problems_warning(problems, at,
                         "%s has other hardware than \"%s\", so the lights go dark between them; "
                         "give both one rig",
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
    bool is = false;
    for (size_t i = 0; !is && i <= playlist->shows.count; i++) {
        const char *file =
            i < playlist->shows.count ? playlist->shows.items[i].file : playlist->idle;
        char *listed = file ? path_find(playlist->node->file, file) : NULL;
        is = listed && path_same_file(listed, path);
        free(listed);
    }
    return is;
}

/* Shows before streams, so that an old stream does not stand in for its show. */
static void load_folder(struct loader *loader)
{
    static const char *const kinds[] = {".json .xml", STREAM_EXTENSION};
    const struct playlist *playlist = &loader->library->playlist;
    const struct node *at = node_place(playlist->node, "folder");
    const char *folder = binder_path(&loader->binder, at, playlist->folder);
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    struct error path;
    if (count < 0) {
        error_set_errno(&path, folder, "open");
        problems_warning(loader->binder.problems, at, "%s", path.message);
    }
    for (int i = 0; i < 2 * count; i++) {
        const char *name = entries[i % count]->d_name;
        error_set(&path, "%s/%s", folder, name);
        if (name[0] != '.' && path_has_extension_of(name, kinds[i / count]) &&
            !show_library_find(loader->library, name) && !is_listed(loader, path.message) &&
            contents_of(path.message) == HOLDS_SHOW) {
            load_entry(loader, path.message, at);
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
        problems_error(problems, root,
                       "there is no show to play; list one under \"shows\", or mend one");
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
