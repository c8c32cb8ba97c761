/* A stream and its show, from a file of either kind. A show is compiled as it is opened. */
#ifndef CUELIGHT_FORMATS_PLAYABLE_H
#define CUELIGHT_FORMATS_PLAYABLE_H

#include "engine/compile/compile.h"

struct playable {
    struct show *show;
    struct stream *stream;
    bool compiled; /* else it came from a stream file, and has no tracks and no report */
    struct report report;
};

/*
 * False where `problems` gains an error; `playable` is then empty. Without `options`, a show is not
 * compiled: its stream has the buses' set-ups and no frames.
 */
bool playable_open(struct playable *playable, const char *path,
                   const struct compile_options *options, struct problems *problems);
void playable_free(struct playable *playable);

#endif
