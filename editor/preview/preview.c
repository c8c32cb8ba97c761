#include "editor/preview/preview.h"

enum {
    POLL_INTERVAL_US = 200000,
    RETRY_INTERVAL_US = 1000000, /* a broken show may depend on files that are not watched */
};

/* Takes ownership of `playable`. On failure the preview keeps its previous show. */
static bool set_playable(struct preview *preview, struct playable *playable, struct error *error)
{
    bool is_set = stage_show_swap(&preview->stage, playable, error);
    playable_free(playable);
    if (!is_set) {
        return false;
    }
    preview->playhead.rate = preview->stage.playable.show->rate;
    preview->playhead.duration_us = preview->stage.playable.show->duration_us;
    playhead_seek(&preview->playhead, preview->playhead.time_us);
    return true;
}

bool preview_init(struct preview *preview, const char *path, const struct compile_options *options,
                  struct playable *playable, struct error *error)
{
    *preview = (struct preview){.path = path,
                                .options = options,
                                .playhead = {.playing = true, .looping = true},
                                .files_fingerprint = show_files_fingerprint(playable->show)};
    return set_playable(preview, playable, error);
}

void preview_free(struct preview *preview)
{
    stage_show_free(&preview->stage);
    problems_free(&preview->problems);
}

bool preview_poll_files(struct preview *preview, int64_t clock_us)
{
    if (!preview->options || clock_us < preview->next_poll_us) {
        return false;
    }
    preview->next_poll_us = clock_us + POLL_INTERVAL_US;
    uint64_t files = show_files_fingerprint(preview->stage.playable.show);
    bool retry = preview->problems.errors > 0 && clock_us >= preview->next_retry_us;
    if (files == preview->files_fingerprint && !retry) {
        return false;
    }
    /* Recorded before reading, so that a save during the read is noticed by the next poll. */
    preview->files_fingerprint = files;
    preview->next_retry_us = clock_us + RETRY_INTERVAL_US;
    problems_free(&preview->problems);
    struct playable playable;
    struct error error;
    if (playable_open(&playable, preview->path, preview->options, &preview->problems) &&
        !set_playable(preview, &playable, &error)) {
        problems_add(&preview->problems, &error);
    }
    return true;
}

bool preview_moment(struct preview *preview, struct stage_moment *moment, struct error *error)
{
    *moment = (struct stage_moment){&preview->stage.simulation, preview->playhead.time_us,
                                    preview->drift_seed};
    return simulation_seek(&preview->stage.simulation, moment->time_us, error);
}
