/* Levels that another sequencer rendered: a byte for each channel of each frame. */
#ifndef CUELIGHT_ENGINE_EFFECTS_RECORDING_H
#define CUELIGHT_ENGINE_EFFECTS_RECORDING_H

#include <stddef.h>
#include <stdint.h>

#include "base/spool.h"

enum { TILE_ROWS = 1024, TILE_BYTES = 8 << 20 }; /* at most */

/* The part of a file that is needed. Channels count from 0. */
struct recording_part {
    size_t first_channel, end_channel;
    int64_t length_us;
};

struct recording {
    int64_t step_us;
    size_t channels_in_file;
    size_t first_channel, width, frame_count; /* of the part that is held */
    /* A tile is `tile_rows` frames, channel by channel, as the timeline reads them. The owner frees
     * these. */
    struct spool tiles;
    size_t tile_rows;
};

/* One channel of the part that is held, through `count` of its frames. */
void recording_get(const struct recording *recording, size_t column, size_t first_row, size_t count,
                   uint8_t *levels);

/* Reads as much of `part` as the file has. */
typedef bool recording_reader(const char *path, struct recording_part part,
                              struct recording *recording, struct error *error);

#endif
