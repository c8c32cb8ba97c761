#include "engine/playback/loaded_show.h"

#include "base/file.h"
#include "base/random.h"
#include "engine/show/parameters.h"

#include <stdlib.h>
#include <string.h>

void loaded_show_unload(struct loaded_show *entry)
{
    for (size_t i = 0; i < entry->versions.count; i++) {
        timeline_release(entry->versions.items[i].timeline);
    }
    free(entry->versions.items);
    memset(&entry->versions, 0, sizeof entry->versions);
    audio_cache_free(&entry->audio_cache);
    entry->audio_cache = (struct audio_cache){0};
    playable_free(&entry->playable);
}

uint64_t loaded_show_fingerprint(const struct loaded_show *entry)
{
    const struct show *show = entry->playable.show;
    return !show ? file_fingerprint(entry->path)
                 : random_mix(show_files_fingerprint(show) +
                              (show->audio.path ? file_fingerprint(show->audio.path) : 0));
}

static struct timeline *add_version(struct loaded_show *entry, const struct short_string *arguments,
                                    struct show_readers readers, struct error *error)
{
    readers.audio_cache = &entry->audio_cache;
    struct show *show = show_with_arguments(entry->playable.show, arguments->text, readers, error);
    if (!show) {
        error_set(error, "cannot start \"%s\": %s", entry->name, error->message);
        return NULL;
    }
    struct show_version version = {*arguments, timeline_new(show)};
    show_free(show);
    if (entry->versions.count == MAX_SHOW_VERSIONS) {
        timeline_release(entry->versions.items[0].timeline);
        memmove(entry->versions.items, entry->versions.items + 1,
                --entry->versions.count * sizeof version);
    }
    if (!version.timeline || !ARRAY_PUSH(&entry->versions, version)) {
        timeline_release(version.timeline);
        error_set(error, "out of memory");
        return NULL;
    }
    return version.timeline;
}

struct timeline *loaded_show_as_layer(struct loaded_show *entry,
                                      const struct short_string *arguments,
                                      const struct show_readers *readers, struct error *error)
{
    if (!entry->playable.has_cues) {
        error_set(error,
                  "\"%s\" is a stream, which cannot be a layer; use its show, or \"interrupt\"",
                  entry->name);
        return NULL;
    }
    struct timeline *timeline = arguments->text[0] ? NULL : entry->playable.timeline;
    for (size_t i = 0; !timeline && i < entry->versions.count; i++) {
        timeline = strcmp(entry->versions.items[i].arguments.text, arguments->text) == 0
                       ? entry->versions.items[i].timeline
                       : NULL;
    }
    timeline = timeline ? timeline : add_version(entry, arguments, *readers, error);
    if (timeline && timeline->show->duration_us == 0) {
        error_set(error, "\"%s\" has no length with these values; give it a \"duration\"",
                  entry->name);
        return NULL;
    }
    return timeline;
}
