/*
 * An audio file as a stream of stereo samples, through libsndfile. Playing, drawing and finding
 * beats all read through this, so they agree on the time of every sample.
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

/* NULL on failure. `path` must outlive it. */
struct decoder *decoder_open(const char *path, struct error *error);
void decoder_close(struct decoder *decoder);

int decoder_rate(const struct decoder *decoder);

/* Exact to the sample. It may leave work for `decoder_catch_up` or the next read. */
void decoder_seek(struct decoder *decoder, int64_t sample);

/* Does a few milliseconds of that work, and returns true once none is left. */
bool decoder_catch_up(struct decoder *decoder);

/* Returns how many it read, and fills the rest with silence. Fewer than `count` is the end. */
size_t decoder_read(struct decoder *decoder, struct stereo *samples, size_t count);

/* False where the file has turned out to be cut short or damaged. */
bool decoder_is_ok(const struct decoder *decoder, struct error *error);

/* On failure, the length is that of the part that can be played. */
bool audio_file_length(const char *path, int64_t *length_us, struct error *error);

#endif
