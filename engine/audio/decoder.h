/*
 * Decodes an audio file to stereo samples with libsndfile. Playback, the waveform and beat tracking
 * all use it, so they agree on the time of every sample.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_DECODER_H
#define CUELIGHT_ENGINE_AUDIO_DECODER_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

struct stereo {
    float left, right;
};

struct decoder;

/* Returns a decoder to release with `decoder_close`, or NULL. `path` must outlive it. */
struct decoder *decoder_open(const char *path, struct error *error);
void decoder_close(struct decoder *decoder);

/* Returns the sample rate in hertz. */
int decoder_rate(const struct decoder *decoder);

/* Seeks to an exact sample. Slow decoding is left to `decoder_catch_up` or the next read. */
void decoder_seek(struct decoder *decoder, int64_t sample);

/* Does a few milliseconds of a pending seek's decoding. Returns true once the seek is complete. */
bool decoder_catch_up(struct decoder *decoder);

/*
 * Returns the number of samples read, which is less than `count` only at the end of the file. The
 * rest of `samples` is filled with silence.
 */
size_t decoder_read(struct decoder *decoder, struct stereo *samples, size_t count);

/* Returns false and sets `error` if decoding has found the file truncated or damaged. */
bool decoder_is_ok(const struct decoder *decoder, struct error *error);

/* Finds a file's duration. On failure, `length_us` is that of the playable part. */
bool audio_file_length(const char *path, int64_t *length_us, struct error *error);

#endif
