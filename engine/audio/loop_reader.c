#include "engine/audio/loop_reader.h"

#include <math.h>
#include <string.h>

#include "base/array.h"

enum { CACHE_SAMPLES = 1 << 18 }; /* 6 s at 44.1 kHz */

void loop_reader_free(struct loop_reader *reader)
{
    free(reader->cache);
    reader->cache = NULL;
}

static int64_t sample_at(const struct loop_reader *reader, int64_t time_us)
{
    return llround((double)time_us * decoder_rate(reader->decoder) / 1e6);
}

void loop_reader_seek(struct loop_reader *reader, int64_t time_us)
{
    reader->position = reader->decoder_position = sample_at(reader, time_us);
    reader->rounding_us = 0;
    reader->held = reader->hold_samples;
    reader->cache_count = 0;
    decoder_seek(reader->decoder, reader->position);
}

static void decode(struct loop_reader *reader, struct stereo *samples, size_t count)
{
    if (reader->decoder_position != reader->position) {
        decoder_seek(reader->decoder, reader->position);
    }
    size_t done = decoder_read(reader->decoder, samples, count);
    reader->decoder_position = reader->position + (int64_t)count;
    if (done > 0) {
        reader->last = samples[done - 1];
        reader->held = 0;
    }
    for (; done < count && reader->held < reader->hold_samples; done++, reader->held++) {
        samples[done] = reader->last;
    }
}

/* Without memory for the cache, each repeat is decoded again. */
static void prepare_cache(struct loop_reader *reader, int64_t start)
{
    if (!reader->cache && start > 0) {
        reader->cache = array_new(CACHE_SAMPLES, sizeof *reader->cache);
    }
    reader->cache_count = start == reader->cache_start ? reader->cache_count : 0;
    reader->cache_start = start;
}

/* Reads from the cache or from the decoder, and returns how many samples; at least 1. */
static int64_t read_some(struct loop_reader *reader, struct stereo *samples, int64_t count)
{
    int64_t offset = reader->position - reader->cache_start;
    if (offset >= 0 && offset < reader->cache_count) {
        count = MIN(count, reader->cache_count - offset);
        memcpy(samples, reader->cache + offset, (size_t)count * sizeof *samples);
        return count;
    }
    decode(reader, samples, (size_t)count);
    if (reader->cache && offset == reader->cache_count) {
        int64_t kept = MIN(count, CACHE_SAMPLES - offset);
        memcpy(reader->cache + offset, samples, (size_t)kept * sizeof *samples);
        reader->cache_count += kept;
    }
    return count;
}

void loop_reader_read(struct loop_reader *reader, struct stereo *samples, size_t count)
{
    const struct play_range *range = &reader->range;
    int64_t start = sample_at(reader, range->start_us);
    int64_t end = range->repeats ? MAX(start + 1, sample_at(reader, range->end_us)) : INT64_MAX;
    if (range->repeats) {
        prepare_cache(reader, start);
    }
    for (int64_t left = (int64_t)count, done; left > 0; left -= done, samples += done) {
        if (reader->position >= end) {
            reader->position = start;
            reader->rounding_us += (double)(range->end_us - range->start_us) -
                                   (double)(end - start) * 1e6 / decoder_rate(reader->decoder);
        }
        done = read_some(reader, samples, MIN(left, end - reader->position));
        reader->position += done;
    }
}
