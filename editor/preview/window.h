/* The preview window. */
#ifndef CUELIGHT_EDITOR_PREVIEW_WINDOW_H
#define CUELIGHT_EDITOR_PREVIEW_WINDOW_H

#include "formats/playable.h"

/* Takes `playable` over, and returns when the window is closed. `path` is watched for changes. */
bool preview_run(const char *path, const struct compile_options *options, struct playable *playable,
                 struct error *error);

#endif
