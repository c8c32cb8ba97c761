/* The shows that an unattended player has loaded. A trigger can start any of them at once. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H
#define CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H

#include "engine/pipeline/playable.h"
#include "engine/show/playlist.h"

struct loaded_show {
    const char *name; /* its file's, without the extension */
    struct playable playable;
    bool is_broken; /* its devices could not be opened */
};

/* A zeroed one is empty. */
struct show_library {
    struct playlist playlist;
    ARRAY_OF(struct loaded_show *) entries;
    ARRAY_OF(struct loaded_show *) list;
    struct loaded_show *idle; /* or NULL */
    size_t skipped;           /* broken entries */
    struct arena arena;
};

void show_library_free(struct show_library *library);

/*
 * Calls `playable_compile` for each show. One that cannot be played is reported and removed.
 * Returns false if none is left.
 */
bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems);

/* By its name in any letter case, with or without an extension. NULL where there is none. */
struct loaded_show *show_library_find(const struct show_library *library, const char *name);

#endif
