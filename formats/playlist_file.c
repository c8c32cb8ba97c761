#include "formats/playlist_file.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "engine/playback/trigger.h"
#include "engine/rig/rig_match.h"
#include "formats/document/document_file.h"
#include "formats/playable.h"
#include "formats/stream/stream_file.h"

struct loader {
    struct repertoire *repertoire;
    struct binder binder;
};

enum contents { HOLDS_SHOW, HOLDS_PLAYLIST, HOLDS_OTHER };

/* What is too large to look into, or cannot be read, is taken for a show. */
static enum contents contents_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > LARGEST_PLAYLIST_MB << 20 || stream_file_is(path)) {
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

static struct act *keep_act(struct loader *loader, const char *path, struct playable *playable)
{
    struct repertoire *repertoire = loader->repertoire;
    const char *name = path_name(path);
    struct act *act = arena_new(&repertoire->arena, 1, sizeof *act);
    name = arena_text(&repertoire->arena, name, (size_t)(path_extension(name) - name));
    if (!act || !name || !ARRAY_PUSH(&repertoire->acts, act)) {
        problems_no_memory(loader->binder.problems);
        return NULL;
    }
    *act = (struct act){.name = name,
                        .show = playable->show,
                        .stream = playable->stream,
                        .needs_compiling = playable->compiled};
    playable->show = NULL;
    playable->stream = NULL;
    return act;
}

/* `at` is where it is named, or NULL. Returns NULL for a broken one. */
static struct act *load_act(struct loader *loader, const char *path, const struct node *at)
{
    struct repertoire *repertoire = loader->repertoire;
    struct problems *problems = loader->binder.problems;
    for (size_t i = 0; i < repertoire->acts.count; i++) {
        if (path_same_file(repertoire->acts.items[i]->show->files.items[0], path)) {
            return repertoire->acts.items[i];
        }
    }
    struct playable playable;
    struct act *act =
        playable_open(&playable, path, NULL, problems) ? keep_act(loader, path, &playable) : NULL;
    playable_free(&playable);
    repertoire->skipped += !act;
    if (at && !act) {
        problems_warning(problems, at, "%s is skipped; mend it, and start again", path_name(path));
    } else if (at &&
               !rigs_are_wired_alike(&act->show->rig, &repertoire->acts.items[0]->show->rig)) {
        problems_warning(problems, at,
                         "%s has other hardware than \"%s\", so the lights go dark between them; "
                         "give both one rig",
                         path_name(path), repertoire->acts.items[0]->name);
    }
    return act;
}

static struct act *load_named(struct loader *loader, const char *file, const struct node *at)
{
    const char *path = binder_path(&loader->binder, at, file);
    return path ? load_act(loader, path, at) : NULL;
}

static bool is_listed(struct loader *loader, const char *path)
{
    const struct playlist *playlist = &loader->repertoire->playlist;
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
    const struct playlist *playlist = &loader->repertoire->playlist;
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
            !repertoire_find(loader->repertoire, name) && !is_listed(loader, path.message) &&
            contents_of(path.message) == HOLDS_SHOW) {
            load_act(loader, path.message, at);
        }
    }
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free(entries);
}

static void check_buttons(const struct repertoire *repertoire, struct problems *problems)
{
    for (size_t i = 0; i < repertoire->playlist.buttons.count; i++) {
        const struct button *button = &repertoire->playlist.buttons.items[i];
        struct trigger trigger;
        struct error error;
        if (!trigger_parse(button->trigger, repertoire, &trigger, &error)) {
            problems_warning(problems, node_find(button->node, "do"), "%s", error.message);
        }
    }
}

static void add_to_list(struct loader *loader, struct act *act)
{
    if (act && !ARRAY_PUSH(&loader->repertoire->list, act)) {
        problems_no_memory(loader->binder.problems);
    }
}

static bool load_playlist(struct loader *loader, const char *path)
{
    struct repertoire *repertoire = loader->repertoire;
    const struct playlist *playlist = &repertoire->playlist;
    struct problems *problems = loader->binder.problems;
    const struct node *root = document_read(path, &playlist_schema, &repertoire->arena, problems);
    if (root && check_format_version(root, problems)) {
        bind_object(&loader->binder, &playlist_schema, root, &repertoire->playlist);
    }
    if (!root || problems->errors > 0) {
        return false;
    }
    for (size_t i = 0; i < playlist->shows.count; i++) {
        add_to_list(loader, load_named(loader, playlist->shows.items[i].file,
                                       playlist->shows.items[i].node));
    }
    repertoire->idle =
        playlist->idle ? load_named(loader, playlist->idle, node_find(root, "idle")) : NULL;
    load_folder(loader);
    check_buttons(repertoire, problems);
    if (repertoire->acts.count == 0) {
        problems_error(problems, root,
                       "there is no show to play; list one under \"shows\", or mend one");
    }
    return repertoire->acts.count > 0;
}

bool repertoire_open(struct repertoire *repertoire, const char *path, struct problems *problems)
{
    struct loader loader = {repertoire, {.arena = &repertoire->arena, .problems = problems}};
    if (playlist_file_is(path)) {
        return load_playlist(&loader, path);
    }
    repertoire->playlist.brightness = 1;
    add_to_list(&loader, load_act(&loader, path, NULL));
    return repertoire->list.count > 0;
}
