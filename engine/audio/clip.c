#include "engine/audio/clip.h"

#include "base/array.h"
#include "base/file.h"
#include "engine/audio/peak_limiter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SAMPLES = 1024 };

static int16_t quantise(float value)
{
    return (int16_t)lrintf(MAX(-1, MIN(value, 1)) * INT16_MAX);
}

static void decode(void *context)
{
    struct clip *clip = context;
    struct stereo block[BLOCK_SAMPLES];
    struct peak_limiter limiter = {.rate = clip->rate};
    for (size_t done = 0, count = 1; count > 0 && done < clip->capacity && !clip->is_closing;
         done += count) {
        count = decoder_read(clip->decoder, block, MIN(BLOCK_SAMPLES, clip->capacity - done));
        peak_limiter_apply(&limiter, block, count);
        for (size_t i = 0; i < count; i++) {
            clip->samples[done + i][0] = quantise(block[i].left);
            clip->samples[done + i][1] = quantise(block[i].right);
        }
        clip->count = done + count;
    }
    decoder_close(clip->decoder);
    clip->decoder = NULL;
}

static bool start(struct clip *clip, int64_t length_us, struct error *error)
{
    clip->fingerprint = file_fingerprint(clip->path);
    clip->decoder = decoder_open(clip->path, error);
    if (!clip->decoder) {
        return false;
    }
    clip->rate = decoder_rate(clip->decoder);
    clip->capacity = (size_t)ceil(fmin((double)length_us / 1e6, MAX_CLIP_S) * clip->rate);
    clip->samples = array_new(clip->capacity, sizeof *clip->samples);
    return clip->samples ? task_start(&clip->task, decode, clip, error) : FAIL_NO_MEMORY(error);
}

struct clip *clip_open(const char *path, int64_t length_us, struct error *error)
{
    struct clip *clip = calloc(1, sizeof *clip);
    if (clip && (clip->path = strdup(path)) ? start(clip, length_us, error)
                                            : FAIL_NO_MEMORY(error)) {
        return clip;
    }
    clip_close(clip);
    return NULL;
}

void clip_close(struct clip *clip)
{
    if (clip) {
        clip->is_closing = true;
        task_join(&clip->task, true);
        decoder_close(clip->decoder);
        free(clip->samples);
        free(clip->path);
        free(clip);
    }
}

struct stereo clip_sample_at(const struct clip *clip, double time_us)
{
    double position = time_us * clip->rate / 1e6;
    size_t count = clip->count;
    if (position >= (double)count) {
        return (struct stereo){0};
    }
    const int16_t *before = clip->samples[(size_t)position];
    const int16_t *after = clip->samples[MIN((size_t)position + 1, count - 1)];
    float fraction = (float)(position - floor(position));
    return (struct stereo){
        ((float)before[0] + fraction * (float)(after[0] - before[0])) / INT16_MAX,
        ((float)before[1] + fraction * (float)(after[1] - before[1])) / INT16_MAX};
}
