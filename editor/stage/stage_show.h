/*
 * The show that the editor or the preview has on its stage. A new version lights the stage at once,
 * encoded from its cues. It is also compiled in the background, for its bus loads and its report;
 * once that has finished, the stage shows the compiled bytes.
 */
#ifndef CUELIGHT_EDITOR_STAGE_STAGE_SHOW_H
#define CUELIGHT_EDITOR_STAGE_STAGE_SHOW_H

#include "engine/pipeline/background_compile.h"
#include "engine/pipeline/simulation.h"

/* A zeroed one is empty. It must not be moved. */
struct stage_show {
    struct playable playable; /* the newest version; a player may use it */
    struct simulation simulation;

    bool is_compiling;              /* `compiled` is still of an older version, or empty */
    int percent_done;               /* of that compile */
    struct compile_result compiled; /* of the last version whose compile finished */
    struct background_compile compile;
};

/* Cancels the compile, and leaves `stage` empty. */
void stage_show_free(struct stage_show *stage);

/*
 * Exchanges `playable` with the stage's. The caller frees what it gets back, once no player uses
 * it. On failure, neither changes.
 */
bool stage_show_swap(struct stage_show *stage, struct playable *playable, struct error *error);

/*
 * Starts and collects compiles; call it regularly while `is_compiling`. Returns true when
 * `compiled` has changed. With `wait`, blocks until the newest version is compiled.
 */
bool stage_show_update(struct stage_show *stage, bool wait);

#endif
