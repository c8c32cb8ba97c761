/* A show that has been read and checked. It does not change, and threads may share it. */
#ifndef CUELIGHT_ENGINE_SHOW_SHOW_H
#define CUELIGHT_ENGINE_SHOW_SHOW_H

#include "engine/audio/audio_cache.h"
#include "engine/effects/show_context.h"
#include "engine/show/track.h"

struct audio {
    const struct node *node;
    const char *file;

    const char *path;                /* where that leads */
    int64_t length_us;               /* 0 where it is not known */
    const struct loudness *loudness; /* where a cue listens to it; else NULL */
    struct loudness own_loudness;
};

struct written_tempo {
    const struct node *node;
    struct tempo tempo;
    int beats_per_bar;
    LIST_OF(struct beat) beats;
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
    LIST_OF(struct pattern) patterns;
    LIST_OF(struct track) tracks;

    struct frame_rate rate;
    int64_t frame_count; /* the frame with this number is the blackout */
    struct time_base time_base;
    ARRAY_OF(const char *) files; /* all that it was read from */
    ARRAY_OF(struct recording *) recordings;
    struct arena arena;
};

extern const struct schema show_schema;

/* How the files that a show names are read. Where one is NULL, no such file is opened. */
struct show_readers {
    document_reader *document;
    recording_reader *recording;
    bool reads_audio;
    struct audio_cache *audio_cache; /* optional */
};

/* `show_schema`, or `rig_schema` for a rig file. */
const struct schema *show_schema_of(const struct node *document);

/*
 * Takes over the arena that holds the document, which may be a rig's. Returns NULL where there
 * are errors; `problems` has those and any warnings.
 */
struct show *show_build(struct arena *arena, const struct node *document,
                        const struct show_readers *readers, struct problems *problems);

/* The same, but NULL only without memory. Where there are errors, any pointer in it may be NULL. */
struct show *show_build_anyway(struct arena *arena, const struct node *document,
                               const struct show_readers *readers, struct problems *problems);

void show_free(struct show *show);

struct show_context show_context_of(const struct show *show);

/* Its title, or else its file's name. */
const char *show_title(const struct show *show);

#endif
