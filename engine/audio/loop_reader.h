/* Reads a track without end: it repeats a part of it, or goes on with silence. */
#ifndef CUELIGHT_ENGINE_AUDIO_LOOP_READER_H
#define CUELIGHT_ENGINE_AUDIO_LOOP_READER_H

#include "engine/audio/decoder.h"

/* The part of a track that plays. Playing may begin before `start_us`, which is for the repeats. */
struct play_range {
    int64_t start_us, end_us;
    bool repeats;
};

/* Set the first two members, and zero the rest. */
struct loop_reader {
    struct decoder *decoder;
    size_t hold_samples; /* how long the track's last sample lasts, for a filter to look ahead */

    struct play_range range;
    double rounding_us; /* the length of the repeats so far, less that of their whole samples */
    int64_t position, decoder_position;
    struct stereo last;
    size_t held;

    /* Seeking back to a loop's start can be slow, so its first seconds stay in memory. */
    struct stereo *cache; /* or NULL */
    int64_t cache_start, cache_count;
};

/* Frees what the reader has allocated, which excludes the decoder. */
void loop_reader_free(struct loop_reader *reader);

/* The decoder may then need to catch up; see `decoder_seek`. */
void loop_reader_seek(struct loop_reader *reader, int64_t time_us);

void loop_reader_read(struct loop_reader *reader, struct stereo *samples, size_t count);

#endif
