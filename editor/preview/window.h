/* The preview window. */
#ifndef CUELIGHT_EDITOR_PREVIEW_WINDOW_H
#define CUELIGHT_EDITOR_PREVIEW_WINDOW_H

#include "editor/preview/preview.h"

/* Whatever else keeps to the window's playhead. It has a turn each frame, and false ends the run.
 */
struct follower {
    bool (*take_turn)(void *context, struct playhead *playhead);
    void *context;
};

/* Returns when the window is closed. The playhead runs on the monotonic clock. */
bool preview_run(struct preview *preview, const struct follower *follower, struct error *error);

#endif
