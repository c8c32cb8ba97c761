/* A short sound in memory. A thread decodes it, so its start can play before its end is there. */
#ifndef CUELIGHT_ENGINE_AUDIO_CLIP_H
#define CUELIGHT_ENGINE_AUDIO_CLIP_H

#include "base/task.h"
#include "engine/audio/decoder.h"

enum { MAX_CLIP_S = 300 };

struct clip {
    char *path;
    uint64_t fingerprint;
    int rate;
    size_t capacity;
    atomic_size_t count; /* of the samples that are ready */
    int16_t (*samples)[2];

    struct decoder *decoder;
    struct task task;
    atomic_bool is_closing;
};

/* Starts decoding up to `length_us`, and at most MAX_CLIP_S. Returns NULL and sets `error` on
 * failure. */
struct clip *clip_open(const char *path, int64_t length_us, struct error *error);

/* Accepts NULL. */
void clip_close(struct clip *clip);

/* Interpolates between samples. Returns silence where the clip has none. */
struct stereo clip_sample_at(const struct clip *clip, double time_us);

#endif
