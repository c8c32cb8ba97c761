/* Builds a copy of the document into a playable show, with its audio and recordings, on a thread.
 */
#ifndef CUELIGHT_EDITOR_SESSION_BACKGROUND_BUILD_H
#define CUELIGHT_EDITOR_SESSION_BACKGROUND_BUILD_H

#include "base/task.h"
#include "editor/model/document.h"
#include "engine/pipeline/playable.h"

struct build_result {
    struct playable playable; /* no bus is compiled; empty if the show has errors */
    struct problems problems; /* their nodes belong to the copy, so use `node_id` */
};

/* A zeroed one is idle. It must not be moved while it runs. */
struct background_build {
    struct task task;
    struct arena arena;
    const struct node *root;
    struct show *previous;
    struct audio_cache audio;
    struct build_result result;
};

/* Starts an idle build. `previous` is the last version of the show that was built, or NULL. */
bool background_build_start(struct background_build *build, const struct document *document,
                            struct show *previous, struct error *error);

/*
 * Returns true if the build has ended; it is then idle, and the caller owns both parts of `result`.
 * With `wait`, blocks until it ends.
 */
bool background_build_collect(struct background_build *build, bool wait,
                              struct build_result *result);

/* Waits for a running build, drops its result, and leaves `build` idle. */
void background_build_free(struct background_build *build);

#endif
