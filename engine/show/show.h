/* A loaded and validated show. It is immutable, so threads may share it. */
#ifndef CUELIGHT_ENGINE_SHOW_SHOW_H
#define CUELIGHT_ENGINE_SHOW_SHOW_H

#include <stdatomic.h>

#include "engine/audio/audio_cache.h"
#include "engine/effects/show_context.h"
#include "engine/show/track.h"

struct audio {
    const struct node *node;
    const char *file;

    const char *path;                /* `file`, resolved against the document's folder */
    int64_t length_us;               /* 0 if unknown */
    const struct loudness *loudness; /* NULL unless a cue uses it */
    struct loudness loudness_storage;
};

struct written_tempo {
    const struct node *node;
    struct tempo tempo;
    LIST_OF(struct beat) beats;
    LIST_OF(struct bar_change) bar_changes;
};

struct parameter {
    const struct node *node;
    const char *name, *value;
};

struct show {
    const struct node *node; /* the document; NULL for a rig file on its own */
    int version;
    const char *title;
    double fps;
    int64_t duration_us;
    struct audio audio;
    struct written_tempo tempo;
    LIST_OF(struct mark) marks; /* in order of time */
    struct rig rig;
    LIST_OF(struct parameter) parameters;
    LIST_OF(struct pattern) patterns;
    LIST_OF(struct track) tracks;

    struct frame_rate rate;
    int64_t frame_count; /* the frame with this number is the blackout */
    struct time_base time_base;
    ARRAY_OF(const char *) files; /* every file that the show was read from */
    ARRAY_OF(struct shared_recording *) recordings;
    ARRAY_OF(struct shared_bitmap *) bitmaps;
    struct names bitmaps_by_key;
    struct show *original; /* whose file names its nodes share, or NULL; see parameters.h */
    struct arena arena;
    atomic_uint references;
};

extern const struct schema show_schema, tempo_schema;

/* The readers for the files that a show refers to. If one is NULL, such files are not opened. */
struct show_readers {
    document_reader *document;
    recording_reader *recording;
    bitmap_reader *bitmap;
    bool reads_audio;
    struct audio_cache *audio_cache; /* optional */
    const struct show *previous;     /* optional: the files that it read are reused if unchanged */
};

/* Returns `rig_schema` for a rig file, and otherwise `show_schema`. */
const struct schema *show_schema_of(const struct node *document);

/*
 * Builds a show from a show or rig document, and takes ownership of the arena that holds it. Adds
 * errors and warnings to `problems`. Returns a show to release with `show_free`, or NULL if there
 * are errors.
 */
struct show *show_build(struct arena *arena, const struct node *document,
                        const struct show_readers *readers, struct problems *problems);

/*
 * Like `show_build`, but returns NULL only if memory runs out. If there are errors, any pointer in
 * the show may be NULL.
 */
struct show *show_build_anyway(struct arena *arena, const struct node *document,
                               const struct show_readers *readers, struct problems *problems);

/* Adds a reference, and returns the show. A new show has one. */
struct show *show_retain(struct show *show);

/* Drops a reference, and frees the show if that was the last. Accepts NULL. */
void show_free(struct show *show);

struct show_context show_context_of(const struct show *show);

/* Returns the show's title, or its file name if it has none. */
const char *show_title(const struct show *show);

/* Returns a value that changes when one of its `files` does. They are looked up by name. */
uint64_t show_files_fingerprint(const struct show *show);

#endif
