/* Finds the beats of the show's audio on a thread of its own. A zeroed search is idle. */
#ifndef CUELIGHT_EDITOR_SESSION_BEAT_SEARCH_H
#define CUELIGHT_EDITOR_SESSION_BEAT_SEARCH_H

#include "base/task.h"
#include "engine/beats/beats.h"

struct beat_search {
    struct task task;
    char *path;
    atomic_bool is_cancelled;

    /* The result, once `task_join` has returned true. There are no beats after a failure. */
    struct beats beats;
    struct error error;
};

/* Cancels a search that is running, and starts another. */
bool beat_search_start(struct beat_search *search, const char *path, struct error *error);

/* Cancels the search if it is running, and frees its result. */
void beat_search_free(struct beat_search *search);

#endif
