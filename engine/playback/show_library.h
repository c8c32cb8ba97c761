/* The shows that an unattended player has loaded. A trigger can start any of them at once. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H
#define CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H

#include "engine/pipeline/playable.h"
#include "engine/show/playlist.h"

struct loaded_show {
    const char *name; /* the file name, without its extension */
    struct playable playable;
    bool is_broken; /* its devices could not be opened */
};

/* A zeroed library is empty. It owns `entries`; `list` and `idle` point to some of them. */
struct show_library {
    struct playlist playlist;
    ARRAY_OF(struct loaded_show *) entries;
    ARRAY_OF(struct loaded_show *) list;
    struct loaded_show *idle; /* or NULL */
    size_t skipped;           /* the number of shows that failed to load or compile */
    struct arena arena;
};

void show_library_free(struct show_library *library);

/*
 * Calls `playable_compile` for each show. One that cannot be played is reported and removed.
 * Returns false if none is left.
 */
bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems);

/* Finds a show by name, ignoring case and any extension. Returns NULL if there is none. */
struct loaded_show *show_library_find(const struct show_library *library, const char *name);

#endif
