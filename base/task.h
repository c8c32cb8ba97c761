/* Runs one function on a thread of its own, for a caller that polls until it has finished. */
#ifndef CUELIGHT_BASE_TASK_H
#define CUELIGHT_BASE_TASK_H

#include <stdatomic.h>

#include "base/thread.h"

/* A zeroed task is idle. It must not be moved between `task_start` and `task_join`. */
struct task {
    bool is_started;
    atomic_bool has_returned;
    pthread_t thread;
    void (*run)(void *context);
    void *context;
};

/* Starts an idle task. On failure it stays idle. */
bool task_start(struct task *task, void (*run)(void *context), void *context, struct error *error);

/*
 * Returns true if the task was started and its function has returned; the task is then idle, and
 * the caller may read what the function wrote. With `wait`, blocks until the function returns.
 */
bool task_join(struct task *task, bool wait);

#endif
