/* The preview's state, without a window: the last valid show, reloaded when its files change. */
#ifndef CUELIGHT_EDITOR_PREVIEW_PREVIEW_H
#define CUELIGHT_EDITOR_PREVIEW_PREVIEW_H

#include "editor/stage/pixel_color.h"
#include "editor/stage/stage_show.h"
#include "engine/output/playhead.h"
#include "formats/playable_file.h"

struct preview {
    const char *path;
    const struct compile_options *options; /* NULL to disable reloading */
    struct stage_show stage;

    struct playhead playhead;
    uint64_t drift_seed; /* see `struct stage_moment` */

    struct problems problems; /* from the last reload; on errors the previous show is kept */
    uint64_t files_fingerprint;
    int64_t next_poll_us, next_retry_us;
};

/*
 * Takes ownership of `playable`, and starts playing it in a loop. The preview must not be moved.
 * Call `preview_free` even on failure.
 */
bool preview_init(struct preview *preview, const char *path, const struct compile_options *options,
                  struct playable *playable, struct error *error);
void preview_free(struct preview *preview);

/* Reloads the show if one of its files has changed. Returns whether it tried to. */
bool preview_poll_files(struct preview *preview, int64_t clock_us);

/* Advances the chip models to the playhead, and describes that instant in `moment`. */
bool preview_moment(struct preview *preview, struct stage_moment *moment, struct error *error);

#endif
