/* The stage at one moment, drawn with no display. */
#ifndef CUELIGHT_EDITOR_STAGE_SNAPSHOT_H
#define CUELIGHT_EDITOR_STAGE_SNAPSHOT_H

#include "engine/stream/stream.h"
#include "formats/png_file.h"

/* Fills a picture whose size is set. The caller frees its `rgb`, also after a failure. */
bool stage_snapshot(const struct stream *stream, int64_t time_us, struct picture *picture,
                    struct error *error);

#endif
