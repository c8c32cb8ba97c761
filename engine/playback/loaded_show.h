/* One show of a library, and the versions of it that triggers have asked for. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_LOADED_SHOW_H
#define CUELIGHT_ENGINE_PLAYBACK_LOADED_SHOW_H

#include "engine/audio/audio_cache.h"
#include "engine/pipeline/playable.h"

enum { MAX_SHOW_VERSIONS = 128 }; /* that are kept; the oldest is built again when needed */

struct show_version {
    struct short_string arguments;
    struct timeline *timeline;
};

struct loaded_show {
    const char *name; /* the file name, without its extension */
    const char *path;
    struct playable playable; /* empty until the file has been read without errors */

    uint64_t fingerprint;  /* of its files, when they were last read */
    uint64_t logged_fault; /* a hash of the last reason why it could not be read */
    int64_t retry_us;      /* after it failed to open, a list skips it until then */
    bool is_unreachable;   /* its devices could not be opened, and that has been logged */

    ARRAY_OF(struct show_version) versions;
    struct audio_cache audio_cache;
};

/* Frees the playable and the versions. Layers keep what they still use. */
void loaded_show_unload(struct loaded_show *entry);

/* Returns a value that changes when any file of the show does. */
uint64_t loaded_show_fingerprint(const struct loaded_show *entry);

/*
 * Returns the show to start as a layer, with these arguments for its parameters; see `struct
 * trigger`. The entry owns it, until the next call. Returns NULL and sets `error` on failure.
 */
struct timeline *loaded_show_as_layer(struct loaded_show *entry,
                                      const struct short_string *arguments,
                                      const struct show_readers *readers, struct error *error);

#endif
