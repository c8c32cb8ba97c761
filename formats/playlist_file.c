#include "formats/playlist_file.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/parallel.h"
#include "base/path.h"
#include "engine/playback/input_check.h"
#include "engine/rig/rig_match.h"
#include "formats/document/document_file.h"
#include "formats/document/xml.h"
#include "formats/playable_file.h"
#include "formats/show_file.h"
#include "formats/stream/stream_file.h"

enum show_role { ROLE_LISTED, ROLE_IDLE, ROLE_IN_FOLDER };

/* A file to load. The files are opened on all cores, and then added to the library in order. */
struct queued_show {
    const char *path;
    enum show_role role;
    const struct node *at; /* the playlist node that names it, or NULL if there is no playlist */
    bool is_repeat;        /* an earlier entry of the queue has the same path */
    bool is_not_show;      /* a rig, a playlist or another file in the folder */
    struct playable playable;
    struct problems problems;
};

struct loader {
    struct show_library *library;
    struct binder binder;
    ARRAY_OF(struct queued_show) queue;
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

/* Missing files are not looked up, so that a list of thousands of them is refused quickly. */
static bool is_queued(const struct loader *loader, const char *path)
{
    size_t count = access(path, F_OK) == 0 ? loader->queue.count : 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(loader->queue.items[i].path, path) == 0) {
            return true;
        }
    }
    return false;
}

static void enqueue(struct loader *loader, const char *path, enum show_role role,
                    const struct node *at)
{
    struct queued_show show = {.path = path, .role = role, .at = at};
    show.is_repeat = role != ROLE_IN_FOLDER && is_queued(loader, path);
    if (!ARRAY_PUSH(&loader->queue, show)) {
        problems_no_memory(loader->binder.problems);
    }
}

static void enqueue_named(struct loader *loader, const char *file, enum show_role role,
                          const struct node *at)
{
    const char *path = binder_path(&loader->binder, at, file);
    if (path) {
        enqueue(loader, path, role, at);
    }
}

static bool open_queued(void *context, size_t index, struct error *error)
{
    (void)error;
    struct queued_show *show = &((struct loader *)context)->queue.items[index];
    if (!show->is_repeat && !(playable_open(&show->playable, show->path, NULL, &show->problems) &&
                              show->playable.show->node)) {
        show->is_not_show = show->role == ROLE_IN_FOLDER && file_kind_of(show->path) != FILE_SHOW;
    }
    return true;
}

static struct loaded_show *add_entry(struct loader *loader, struct queued_show *show)
{
    struct show_library *library = loader->library;
    struct loaded_show *entry = show_library_new_entry(library, show->path);
    if (!entry || !ARRAY_PUSH(&library->entries, entry)) {
        problems_no_memory(loader->binder.problems);
        return NULL;
    }
    entry->playable = show->playable;
    entry->fingerprint = loaded_show_fingerprint(entry);
    show->playable = (struct playable){0};
    return entry;
}

static void warn_of_same_name(struct loader *loader, const char *path,
                              const struct loaded_show *first, const struct node *at)
{
    if (first && at && !path_same_file(first->path, path)) {
        problems_warning(loader->binder.problems, at,
                         "%s has the same name as another show, so \"%s\" plays %s; rename or "
                         "remove one of them",
                         path, first->name, first->path);
    }
}

/* Returns the playable show that a trigger with this file's name would start, or NULL. */
static const struct loaded_show *show_with_name_of(const struct show_library *library,
                                                   const char *path)
{
    const char *name = path_name(path);
    const struct loaded_show *entry = show_library_lookup(
        library, format_text("%.*s", (int)(path_extension(name) - name), name).text);
    return entry && entry->playable.show ? entry : NULL;
}

/* A broken show becomes a late entry. Returns NULL if there is no room for that. */
static struct loaded_show *find_or_add_entry(struct loader *loader, struct queued_show *show)
{
    struct show_library *library = loader->library;
    struct problems *problems = loader->binder.problems;
    for (size_t i = 0; i < library->entries.count; i++) {
        if (path_same_file(library->entries.items[i]->path, show->path)) {
            return library->entries.items[i];
        }
    }
    if (show->playable.show) {
        warn_of_same_name(loader, show->path, show_with_name_of(library, show->path), show->at);
    }
    problems_append(problems, &show->problems);
    problems_sort(problems);
    struct loaded_show *entry = show->playable.show ? add_entry(loader, show) : NULL;
    library->skipped += !entry;
    if (show->at && !entry) {
        problems_warning(problems, show->at, "%s is skipped until it is fixed",
                         path_name(show->path));
    } else if (show->at && !rigs_have_same_wiring(&entry->playable.show->rig,
                                                  &library->entries.items[0]->playable.show->rig)) {
        problems_warning(problems, show->at,
                         "%s has different hardware from \"%s\", so the lights go dark between "
                         "them; give both the same rig",
                         path_name(show->path), library->entries.items[0]->name);
    }
    return entry ? entry : show_library_add_late(library, show->path);
}

static void add_to_library(struct loader *loader, struct queued_show *show)
{
    struct show_library *library = loader->library;
    const struct loaded_show *first =
        show->role == ROLE_IN_FOLDER ? show_with_name_of(library, show->path) : NULL;
    if (show->is_not_show || first) {
        warn_of_same_name(loader, show->path, show->is_not_show ? NULL : first, show->at);
        return;
    }
    struct loaded_show *entry = find_or_add_entry(loader, show);
    if (show->role == ROLE_IDLE) {
        library->idle = entry;
    } else if (show->role == ROLE_LISTED && entry && !ARRAY_PUSH(&library->list, entry)) {
        problems_no_memory(loader->binder.problems);
    }
}

/* Leaves the queue empty. */
static void load_queue(struct loader *loader)
{
    struct error unused; /* each show has its own problems, and no job fails */
    xml_prepare_for_threads();
    parallel_run(loader->queue.count, open_queued, loader, &unused);
    for (size_t i = 0; i < loader->queue.count; i++) {
        struct queued_show *show = &loader->queue.items[i];
        add_to_library(loader, show);
        playable_free(&show->playable);
        problems_free(&show->problems);
    }
    free(loader->queue.items);
    memset(&loader->queue, 0, sizeof loader->queue);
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

static void enqueue_from_folder(struct loader *loader, const char *folder, const char *name,
                                const struct node *at)
{
    char path[PATH_MAX + NAME_MAX + 1]; /* scandir accepted `folder`, so this fits */
    snprintf(path, sizeof path, "%s/%s", folder, name);
    if (name[0] == '.' || is_listed(loader, path)) {
        return;
    }
    const struct loaded_show *first = show_with_name_of(loader->library, path);
    if (first) {
        warn_of_same_name(loader, path, file_kind_of(path) == FILE_SHOW ? first : NULL, at);
        return;
    }
    const char *kept = arena_strndup(&loader->library->arena, path, strlen(path));
    if (kept) {
        enqueue(loader, kept, ROLE_IN_FOLDER, at);
    } else {
        problems_no_memory(loader->binder.problems);
    }
}

/* Loads shows before streams, so that a stale stream cannot hide the show of the same name. */
static void load_folder(struct loader *loader)
{
    static const char *const extensions[] = {".json .xml", STREAM_EXTENSION};
    const struct playlist *playlist = &loader->library->playlist;
    const struct node *at = node_place(playlist->node, "folder");
    const char *folder = binder_path(&loader->binder, at, playlist->folder);
    loader->library->folder = folder;
    loader->library->folder_fingerprint = folder ? file_fingerprint(folder) : 0;
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    if (count < 0) {
        struct error error;
        error_set_errno(&error, folder, "open");
        problems_warning(loader->binder.problems, at, "%s", error.message);
    }
    for (size_t kind = 0; kind < COUNT_OF(extensions); kind++) {
        for (int i = 0; i < count; i++) {
            if (path_has_extension_of(entries[i]->d_name, extensions[kind])) {
                enqueue_from_folder(loader, folder, entries[i]->d_name, at);
            }
        }
        load_queue(loader);
    }
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
}

static void scan_folder(struct show_library *library)
{
    struct dirent **entries = NULL;
    int count = scandir(library->folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char path[PATH_MAX + NAME_MAX + 1];
        snprintf(path, sizeof path, "%s/%s", library->folder, name);
        if (name[0] != '.' && path_has_extension_of(name, ".json .xml " STREAM_EXTENSION) &&
            !show_library_lookup(library, name) && file_kind_of(path) == FILE_SHOW) {
            (void)show_library_add_late(library, path); /* without it, the name is refused */
        }
        free(entries[i]);
    }
    free(entries);
}

static const struct show_loader file_loader = {playable_open, scan_folder, &show_file_readers};

void show_library_open_folder(struct show_library *library, const char *folder)
{
    library->loader = &file_loader;
    library->folder = arena_strndup(&library->arena, folder, strlen(folder));
    library->options = (struct compile_options){.tactics = ALL_TACTICS, .extent = COMPILE_NONE};
    if (library->folder) {
        scan_folder(library);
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
        enqueue_named(loader, playlist->shows.items[i].file, ROLE_LISTED,
                      playlist->shows.items[i].node);
    }
    if (playlist->idle) {
        enqueue_named(loader, playlist->idle, ROLE_IDLE, node_find(root, "idle"));
    }
    load_queue(loader);
    load_folder(loader);
    playlist_check_inputs(library, problems);
    if (library->entries.count == 0) {
        problems_error(
            problems, root,
            "there is no show to play; list one under \"shows\", or fix the errors in one");
    }
    return library->entries.count > 0;
}

bool show_library_open(struct show_library *library, const char *path, struct problems *problems)
{
    struct loader loader = {.library = library,
                            .binder = {.arena = &library->arena, .problems = problems}};
    library->loader = &file_loader;
    if (playlist_file_is(path)) {
        return load_playlist(&loader, path);
    }
    library->playlist.brightness = library->playlist.volume = 1;
    enqueue(&loader, path, ROLE_LISTED, NULL);
    load_queue(&loader);
    return library->entries.count > 0;
}
