/* The preview window, and its sound. */
#ifndef CUELIGHT_EDITOR_PREVIEW_WINDOW_H
#define CUELIGHT_EDITOR_PREVIEW_WINDOW_H

#include "editor/preview/preview.h"
#include "engine/playback/soundtrack.h"

struct window_options {
    struct sound_choice sound;
    struct log_sink log_sink;

    /* Optional: whatever else keeps to the playhead. It is called each frame; false ends the
     * run. */
    bool (*follow)(void *context, const struct playhead *playhead);
    void *context;
};

/* Returns when the window is closed. The playhead runs on the monotonic clock. */
bool preview_run(struct preview *preview, const struct window_options *options,
                 struct error *error);

#endif
