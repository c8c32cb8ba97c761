#include "engine/show/recordings.h"

#include <string.h>

#include "engine/effects/effect.h"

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
        use.part.length_us = MAX(0, MIN(cue->length.us, show->duration_us - cue->start_us));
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

static bool read_file(struct show *show, const struct use *uses, size_t count,
                      recording_reader *read, struct binder *binder)
{
    struct recording_part whole = uses[0].part;
    for (size_t i = 1; i < count; i++) {
        whole.first_channel = MIN(whole.first_channel, uses[i].part.first_channel);
        whole.end_channel = MAX(whole.end_channel, uses[i].part.end_channel);
        whole.length_us = MAX(whole.length_us, uses[i].part.length_us);
    }
    struct recording *recording = binder_new(binder, 1, sizeof *recording);
    if (!recording || !ARRAY_PUSH(&show->recordings, recording) ||
        !ARRAY_PUSH(&show->files, uses[0].path)) {
        return false;
    }
    struct error error = {"a recording cannot be played from here; remove this cue"};
    if (!read || !read(uses[0].path, whole, recording, &error)) {
        problems_error(binder->problems, node_place(uses[0].cue->node, "file"), "%s",
                       error.message);
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        uses[i].cue->recording = recording;
        check_channels(&uses[i], recording->channels_in_file, binder->problems);
    }
    return true;
}

void show_read_recordings(struct show *show, recording_reader *read, struct binder *binder)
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
        has_memory = read_file(show, list + first, end - first, read, binder);
    }
    if (!has_memory) {
        problems_no_memory(binder->problems);
    }
    free(list);
}
