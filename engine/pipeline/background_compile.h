/* Compiles a show on low-priority threads while it is already being played from its cues. */
#ifndef CUELIGHT_ENGINE_PIPELINE_BACKGROUND_COMPILE_H
#define CUELIGHT_ENGINE_PIPELINE_BACKGROUND_COMPILE_H

#include "base/task.h"
#include "engine/pipeline/playable.h"

/* A zeroed one is empty. */
struct compile_result {
    struct playable playable; /* has the show; has its stream and report only if `loads` is set */
    uint8_t *loads;           /* see `stream_loads`; NULL if the compile failed */
    struct problems problems; /* overloaded buses and power warnings, or why it failed */
};

void compile_result_free(struct compile_result *result);

/* A zeroed one is idle. It must not be moved while it runs. */
struct background_compile {
    struct task task;
    atomic_bool is_cancelled;
    atomic_int percent_done;
    struct compile_result result;
};

/*
 * Starts an idle compile of all the buses of `source`, with its tactics and its choice of fitting.
 * It takes its own reference to the show, so `source` may be freed at any time.
 */
bool background_compile_start(struct background_compile *compile, const struct playable *source,
                              struct error *error);

/*
 * Returns true if the compile has ended without being cancelled; the caller then owns `result`.
 * With `wait`, blocks until it ends. A compile that has ended is idle after this call.
 */
bool background_compile_collect(struct background_compile *compile, bool wait,
                                struct compile_result *result);

/* Asks the compile to end, and returns at once. It must still be collected. */
static inline void background_compile_cancel(struct background_compile *compile)
{
    compile->is_cancelled = true;
}

#endif
