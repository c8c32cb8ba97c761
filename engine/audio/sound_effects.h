/* Mixes the sounds of layers into what a sound card plays. One thread sets them; its callback
 * mixes. */
#ifndef CUELIGHT_ENGINE_AUDIO_SOUND_EFFECTS_H
#define CUELIGHT_ENGINE_AUDIO_SOUND_EFFECTS_H

#include "base/linear_ramp.h"
#include "base/log.h"
#include "engine/audio/decoder.h"

enum { MAX_VOICES = 32 };

/* One sound that is playing, or is about to. Its times are on the monotonic clock. */
struct sound_voice {
    uint64_t id;
    const char *path;
    int64_t length_us, loop_us; /* of the file, and of each repeat */
    int64_t start_us, end_us;
    int64_t anchor_us, position_us; /* it is at that position, across loops, at that time */
    double speed;
    struct linear_ramp gain;
};

struct sound_effects;

/* Returns NULL if memory runs out. */
struct sound_effects *sound_effects_new(void);

/* Accepts NULL. No callback may be using it. */
void sound_effects_free(struct sound_effects *effects);

/*
 * Replaces the voices with up to MAX_VOICES others. One whose `id` was there before plays on
 * without a break. One whose file cannot be read is logged, and stays silent.
 */
void sound_effects_set(struct sound_effects *effects, const struct sound_voice *voices,
                       size_t count, const struct log_sink *log_sink);

/* Adds the voices to `count` samples that start at `clock_us`. */
void sound_effects_mix(struct sound_effects *effects, struct stereo *samples, size_t count,
                       int rate, int64_t clock_us);

#endif
