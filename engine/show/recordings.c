#include "engine/show/recordings.h"

#include <string.h>

#include "base/file.h"
#include "engine/effects/effect.h"

/* Versions of a show share a recording, so that an edit does not read the file again. */
struct shared_recording {
    atomic_uint references;
    uint64_t fingerprint; /* of the file */
    struct recording_part part;
    struct recording recording;
};

struct use {
    struct cue *cue;
    const char *path;
    struct recording_part part;
};

struct uses {
    ARRAY_OF(struct use) list;
};

static bool gather(struct uses *uses, const struct show *show, const struct track *track,
                   struct binder *binder)
{
    for (size_t i = 0; i < track->cues.count; i++) {
        struct cue *cue = &track->cues.items[i];
        const struct effect *effect = effect_of(cue);
        struct use use = {.cue = cue};
        const char *file =
            effect && effect->recording ? effect->recording(cue, &use.part.first_channel) : NULL;
        if (!file) {
            continue;
        }
        use.path = binder_path(binder, node_place(cue->node, "file"), file);
        use.part.end_channel =
            use.part.first_channel + (track->target ? track->target->channel_count : 0);
        use.part.length_us = MAX(0, MIN(cue_end_us(cue), show->duration_us) - cue->origin_us);
        if (!use.path || !ARRAY_PUSH(&uses->list, use)) {
            return false;
        }
    }
    return true;
}

static int compare_paths(const void *left, const void *right)
{
    const struct use *a = left;
    const struct use *b = right;
    int by_path = strcmp(a->path, b->path);
    return by_path != 0 ? by_path : COMPARE(a->cue->node->line, b->cue->node->line);
}

static void check_channels(const struct use *use, size_t channels_in_file,
                           struct problems *problems)
{
    const struct node *at = node_place(use->cue->node, "first_channel");
    if (use->part.first_channel >= channels_in_file) {
        problems_error(problems, at, "the file has only %zu channels; lower \"first_channel\"",
                       channels_in_file);
    } else if (use->part.end_channel > channels_in_file) {
        problems_warning(
            problems, at,
            "the target reaches channel %zu of a file that has %zu, so its last pixels "
            "are not painted; choose a smaller target",
            use->part.end_channel, channels_in_file);
    }
}

static bool part_contains(struct recording_part outer, struct recording_part inner)
{
    return outer.first_channel <= inner.first_channel && outer.end_channel >= inner.end_channel &&
           outer.length_us >= inner.length_us;
}

/* Returns a new reference to a recording of `previous` that has that part of the file, or NULL. */
static struct shared_recording *find_loaded(const struct show *previous, uint64_t fingerprint,
                                            struct recording_part part)
{
    for (size_t i = 0; previous && i < previous->recordings.count; i++) {
        struct shared_recording *shared = previous->recordings.items[i];
        if (shared->fingerprint == fingerprint && part_contains(shared->part, part)) {
            shared->references++;
            return shared;
        }
    }
    return NULL;
}

static void destroy(struct shared_recording *shared)
{
    spool_free(&shared->recording.tiles);
    free(shared);
}

static struct shared_recording *load(const char *path, struct recording_part part,
                                     const struct show_readers *readers, struct error *error)
{
    uint64_t fingerprint = readers->recording ? file_fingerprint(path) : 0;
    struct shared_recording *shared = find_loaded(readers->previous, fingerprint, part);
    if (shared) {
        return shared;
    }
    shared = calloc(1, sizeof *shared);
    if (!shared) {
        error_set(error, "out of memory");
        return NULL;
    }
    shared->references = 1;
    shared->fingerprint = fingerprint;
    shared->part = part;
    error_set(error, "a recording cannot be played from here; remove this cue");
    if (!readers->recording || !readers->recording(path, part, &shared->recording, error)) {
        destroy(shared);
        return NULL;
    }
    return shared;
}

/* Loads the smallest part of one file that serves all of its uses. */
static bool read_file(struct show *show, const struct use *uses, size_t count,
                      const struct show_readers *readers, struct binder *binder)
{
    struct recording_part whole = uses[0].part;
    for (size_t i = 1; i < count; i++) {
        whole.first_channel = MIN(whole.first_channel, uses[i].part.first_channel);
        whole.end_channel = MAX(whole.end_channel, uses[i].part.end_channel);
        whole.length_us = MAX(whole.length_us, uses[i].part.length_us);
    }
    if (!ARRAY_PUSH(&show->files, uses[0].path) ||
        !ARRAY_RESERVE(&show->recordings, show->recordings.count + 1)) {
        return false;
    }
    struct error error;
    struct shared_recording *shared = load(uses[0].path, whole, readers, &error);
    if (!shared) {
        problems_error(binder->problems, node_place(uses[0].cue->node, "file"), "%s",
                       error.message);
        return true;
    }
    show->recordings.items[show->recordings.count++] = shared;
    for (size_t i = 0; i < count; i++) {
        uses[i].cue->recording = &shared->recording;
        check_channels(&uses[i], shared->recording.channels_in_file, binder->problems);
    }
    return true;
}

void show_release_recordings(struct show *show)
{
    for (size_t i = 0; i < show->recordings.count; i++) {
        if (--show->recordings.items[i]->references == 0) {
            destroy(show->recordings.items[i]);
        }
    }
    free(show->recordings.items);
}

void show_read_recordings(struct show *show, const struct show_readers *readers,
                          struct binder *binder)
{
    struct uses uses = {0};
    bool has_memory = true;
    for (size_t i = 0; has_memory && i < show->tracks.count; i++) {
        has_memory = gather(&uses, show, &show->tracks.items[i], binder);
    }
    struct use *list = uses.list.items;
    array_sort(list, uses.list.count, sizeof *list, compare_paths);
    for (size_t first = 0, end = 0; has_memory && first < uses.list.count; first = end) {
        while (end < uses.list.count && strcmp(list[end].path, list[first].path) == 0) {
            end++;
        }
        has_memory = read_file(show, list + first, end - first, readers, binder);
    }
    if (!has_memory) {
        problems_no_memory(binder->problems);
    }
    free(list);
}
