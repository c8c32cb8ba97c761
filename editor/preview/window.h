/* The preview window and its audio. */
#ifndef CUELIGHT_EDITOR_PREVIEW_WINDOW_H
#define CUELIGHT_EDITOR_PREVIEW_WINDOW_H

#include "editor/preview/preview.h"
#include "engine/playback/output_session.h"

struct window_options {
    struct output_session *output; /* the window sets its audio, and ticks it */

    /* Optional. Called every frame with the playhead; returning false closes the window. */
    bool (*keeps_running)(void *context, const struct playhead *playhead);
    void *context;
};

/* Runs the window until it is closed. The playhead follows the monotonic clock. */
bool preview_run(struct preview *preview, const struct window_options *options,
                 struct error *error);

#endif
