/* The shows that an unattended player has ready. All are compiled ahead, so that a trigger finds no
 * work to do. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_REPERTOIRE_H
#define CUELIGHT_ENGINE_PLAYBACK_REPERTOIRE_H

#include "engine/compile/compile.h"
#include "engine/show/playlist.h"

struct act {
    const char *name; /* its file's, without the extension */
    struct show *show;
    struct stream *stream;
    bool needs_compiling; /* so far, its stream has only the set-ups */
    bool is_broken;       /* its hardware could not be had */
};

/* A zeroed one is empty. */
struct repertoire {
    struct playlist playlist;
    ARRAY_OF(struct act *) acts;
    ARRAY_OF(struct act *) list;
    struct act *idle; /* or NULL */
    size_t skipped;   /* broken entries */
    struct arena arena;
};

void repertoire_free(struct repertoire *repertoire);

/* A show that cannot be played is reported, and taken out. False where none is left. */
bool repertoire_compile(struct repertoire *repertoire, const struct compile_options *options,
                        struct problems *problems);

/* By its name in any letter case, with or without an extension. NULL where there is none. */
struct act *repertoire_find(const struct repertoire *repertoire, const char *name);

#endif
