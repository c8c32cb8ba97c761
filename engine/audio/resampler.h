/* Converts a stream of samples to another rate, without shifting it in time. */
#ifndef CUELIGHT_ENGINE_AUDIO_RESAMPLER_H
#define CUELIGHT_ENGINE_AUDIO_RESAMPLER_H

#include "engine/audio/decoder.h"

/* Fills `samples` with the next `count` samples of the input. */
typedef void sample_source(void *context, struct stereo *samples, size_t count);

struct resampler;

/* Equal rates pass the input through unchanged. Returns NULL if memory runs out. */
struct resampler *resampler_new(int input_rate, int output_rate, sample_source *source,
                                void *context);

/* Accepts NULL. */
void resampler_free(struct resampler *resampler);

/* Returns how many input samples on each side of an output sample affect it. */
size_t resampler_reach(const struct resampler *resampler);

/* Forgets the input so far. The next output sample falls on the next input sample. */
void resampler_restart(struct resampler *resampler);

void resampler_read(struct resampler *resampler, struct stereo *samples, size_t count);

#endif
