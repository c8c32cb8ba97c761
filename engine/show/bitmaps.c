#include "engine/show/bitmaps.h"

#include <inttypes.h>
#include <string.h>

#include "base/file.h"
#include "engine/effects/dot_font.h"
#include "engine/effects/effect.h"

/* Versions of a show share a bitmap, so that an edit does not read the file again. */
struct shared_bitmap {
    atomic_uint references;
    char *key; /* the file's fingerprint and path, and the text */
    struct bitmap bitmap;
};

struct loader {
    struct show *show;
    const struct show_readers *readers;
    struct binder *binder;
    size_t total_bytes;
};

static void release(struct shared_bitmap *shared)
{
    if (--shared->references == 0) {
        bitmap_free(&shared->bitmap);
        free(shared->key);
        free(shared);
    }
}

/* Takes ownership of `key`. After an error in the source, the bitmap is empty. */
static struct shared_bitmap *load(const struct loader *loader, struct bitmap_source source,
                                  char *key, const struct node *at)
{
    struct shared_bitmap *shared = calloc(1, sizeof *shared);
    if (!shared) {
        free(key);
        return NULL;
    }
    shared->references = 1;
    shared->key = key;
    struct error error;
    bitmap_reader *read = source.path ? loader->readers->bitmap : dot_font_draw;
    if (!read(source, &shared->bitmap, &error) || !bitmap_add_halves(&shared->bitmap, &error)) {
        problems_error(loader->binder->problems, at, "%s", error.message);
        bitmap_free(&shared->bitmap);
    }
    return shared;
}

/* Returns the show's bitmap of `source`, which is added if need be; NULL if memory runs out. */
static const struct shared_bitmap *find_or_add(struct loader *loader, struct bitmap_source source,
                                               const struct node *at)
{
    static const struct shared_bitmap not_loaded;
    struct show *show = loader->show;
    const struct show *previous = loader->readers->previous;
    char *key;
    if (!ARRAY_RESERVE(&show->bitmaps, show->bitmaps.count + 1) ||
        asprintf(&key, "%" PRIx64 " %s\n%s", source.path ? file_fingerprint(source.path) : 0,
                 text_or_empty(source.path), text_or_empty(source.text)) < 0) {
        return NULL;
    }
    struct shared_bitmap *shared = names_find(&show->bitmaps_by_key, key);
    if (shared) {
        free(key);
        return shared;
    }
    shared = previous ? names_find(&previous->bitmaps_by_key, key) : NULL;
    if (shared && shared->bitmap.rgba) {
        shared->references++;
        free(key);
    } else if (source.path && !loader->readers->bitmap) {
        free(key);
        return &not_loaded;
    } else if (!(shared = load(loader, source, key, at))) {
        return NULL;
    }
    show->bitmaps.items[show->bitmaps.count++] = shared;
    loader->total_bytes += bitmap_bytes(&shared->bitmap);
    return names_add(&show->bitmaps_by_key, shared->key, shared) &&
                   (!source.path || ARRAY_PUSH(&show->files, source.path))
               ? shared
               : NULL;
}

/* Returns false if no further bitmap should be loaded. */
static bool give_bitmap(struct loader *loader, struct cue *cue)
{
    struct problems *problems = loader->binder->problems;
    struct bitmap_source source = effect_of(cue)->bitmap(cue);
    const struct node *at = node_place(cue->node, source.text ? "text" : "file");
    if (source.text && strlen(source.text) > MAX_TEXT_BYTES) {
        problems_error(problems, at,
                       "this text has more than %s bytes; split it among several cues",
                       format_count(MAX_TEXT_BYTES).text);
        return false;
    }
    if (!source.path && !source.text) {
        return true;
    }
    if (source.path && !(source.path = binder_path(loader->binder, at, source.path))) {
        return false;
    }
    const struct shared_bitmap *shared = find_or_add(loader, source, at);
    if (!shared) {
        problems_no_memory(problems);
        return false;
    }
    cue->bitmap = shared->bitmap.rgba ? &shared->bitmap : NULL;
    if (loader->total_bytes > (size_t)MAX_SHOW_BITMAP_MB << 20) {
        problems_error(
            problems, at,
            "the show's pictures and texts need more than %d MB; use fewer or smaller ones",
            MAX_SHOW_BITMAP_MB);
        return false;
    }
    return true;
}

static bool give_bitmaps(struct loader *loader, struct cue *cues, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (effect_of(&cues[i]) && effect_of(&cues[i])->bitmap && !cues[i].bitmap &&
            !give_bitmap(loader, &cues[i])) {
            return false;
        }
    }
    return true;
}

void show_read_bitmaps(struct show *show, const struct show_readers *readers, struct binder *binder)
{
    struct loader loader = {show, readers, binder, 0};
    bool goes_on = true;
    for (size_t i = 0; goes_on && i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        goes_on = give_bitmaps(&loader, track->written.items, track->written.count) &&
                  (track->cues.items == track->written.items ||
                   give_bitmaps(&loader, track->cues.items, track->cues.count));
    }
}

void show_release_bitmaps(struct show *show)
{
    for (size_t i = 0; i < show->bitmaps.count; i++) {
        release(show->bitmaps.items[i]);
    }
    free(show->bitmaps.items);
    names_free(&show->bitmaps_by_key);
}
