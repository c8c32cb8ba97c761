/* The shows that an unattended player has ready. All are compiled ahead, so that a trigger finds no
 * work to do. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H
#define CUELIGHT_ENGINE_PLAYBACK_SHOW_LIBRARY_H

#include "engine/compile/compile.h"
#include "engine/show/playlist.h"

struct loaded_show {
    const char *name; /* its file's, without the extension */
    struct show *show;
    struct stream *stream;
    bool needs_compiling; /* so far, its stream has only the set-ups */
    bool is_broken;       /* its hardware could not be had */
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

/* A show that cannot be played is reported, and taken out. False where none is left. */
bool show_library_compile(struct show_library *library, const struct compile_options *options,
                          struct problems *problems);

/* By its name in any letter case, with or without an extension. NULL where there is none. */
struct loaded_show *show_library_find(const struct show_library *library, const char *name);

#endif
