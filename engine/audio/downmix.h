/* Mixes the channels of an audio file to stereo. The result can exceed full scale. */
#ifndef CUELIGHT_ENGINE_AUDIO_DOWNMIX_H
#define CUELIGHT_ENGINE_AUDIO_DOWNMIX_H

#include "engine/audio/decoder.h"
#include "engine/audio/sound_file.h"

struct downmix {
    int channels;
    struct stereo gains[MAX_AUDIO_CHANNELS];
};

struct downmix downmix_of(const struct sound_file *file);

/* Converts `count` samples, whose channels are interleaved in `values`. */
void downmix_apply(const struct downmix *downmix, const float *values, size_t count,
                   struct stereo *samples);

#endif
