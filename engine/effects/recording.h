/*
 * Levels that another sequencer rendered: a byte for each channel of each frame. They are kept in
 * a temporary file, as tiles of a few frames stored channel by channel. The bytes that one device
 * needs for a short window of time are then close together.
 */
#ifndef CUELIGHT_ENGINE_EFFECTS_RECORDING_H
#define CUELIGHT_ENGINE_EFFECTS_RECORDING_H

#include <stddef.h>
#include <stdint.h>

#include "base/spool.h"

enum { MAX_TILE_ROWS = 32, MAX_TILE_BYTES = 8 << 20 };
enum { RECORDING_PAGE_BYTES = 4096, RECORDING_CACHE_PAGES = 32 };

/* The part of a file that is needed. Channels count from 0. */
struct recording_part {
    size_t first_channel, end_channel;
    int64_t length_us;
};

struct recording {
    int64_t step_us;
    size_t channels_in_file;
    size_t first_channel, width, frame_count; /* of the part that is kept */
    struct spool tiles;                       /* freed by the recording's owner */
    size_t tile_rows;                         /* frames in a tile */
};

/* Pages of tiles that were read recently. Zeroed, it is empty. One thread uses it at a time. */
struct recording_cache {
    struct recording_page {
        const struct recording *recording;
        uint64_t number;
        uint8_t bytes[RECORDING_PAGE_BYTES];
    } pages[RECORDING_CACHE_PAGES];
    bool failed; /* a read failed with `error`, and gave zeros */
    struct error error;
};

/* Returns the position of a frame in the tiles, for `recording_read`. */
static inline uint64_t recording_row_offset(const struct recording *recording, size_t row)
{
    size_t within = row % recording->tile_rows;
    return (uint64_t)(row - within) * recording->width + within;
}

/* Reads one channel of the kept part in `count` frames. */
void recording_read(struct recording_cache *cache, const struct recording *recording, size_t column,
                    const uint64_t *row_offsets, size_t count, uint8_t *levels);

/* Loads as much of `part` as the file has. */
typedef bool recording_reader(const char *path, struct recording_part part,
                              struct recording *recording, struct error *error);

#endif
