/* What a preview shows, apart from any window: the last good show, kept in step with its files. */
#ifndef CUELIGHT_EDITOR_PREVIEW_PREVIEW_H
#define CUELIGHT_EDITOR_PREVIEW_PREVIEW_H

#include "editor/stage/pixel_color.h"
#include "engine/output/playhead.h"
#include "engine/stream/loads.h"
#include "formats/playable.h"

struct preview {
    const char *path;
    const struct compile_options *options; /* NULL where the show is never reloaded */
    struct playable playable;
    struct simulation simulation;
    uint8_t *loads; /* see `stream_loads` */

    struct playhead playhead;
    uint64_t drift; /* see `struct stage_moment` */

    struct problems problems; /* of the last reload; with errors, the show is an older one */
    uint64_t files_seen;
    int64_t next_look_us, next_retry_us;
};

/* Takes `playable` over, and starts it playing in a loop. Free the preview either way. */
bool preview_init(struct preview *preview, const char *path, const struct compile_options *options,
                  struct playable *playable, struct error *error);
void preview_free(struct preview *preview);

/* Reloads the show if one of its files has changed, and then returns true. */
bool preview_watch(struct preview *preview, int64_t clock_us);

/* Brings the chip models to the playhead. */
bool preview_moment(struct preview *preview, struct stage_moment *moment, struct error *error);

#endif
