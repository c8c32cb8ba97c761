#include "editor/session/beat_search.h"

#include <string.h>

static void run(void *context)
{
    struct beat_search *search = context;
    error_set(&search->error, "the audio is silent, or has no detectable beat");
    if (!beats_find(search->path, &search->is_cancelled, &search->beats, &search->error)) {
        search->beats.times_us.count = 0;
    }
}

bool beat_search_start(struct beat_search *search, const char *path, struct error *error)
{
    beat_search_free(search);
    search->path = strdup(path);
    return (search->path || FAIL_NO_MEMORY(error)) && task_start(&search->task, run, search, error);
}

void beat_search_free(struct beat_search *search)
{
    search->is_cancelled = true;
    task_join(&search->task, true);
    free(search->path);
    beats_free(&search->beats);
    *search = (struct beat_search){0};
}
