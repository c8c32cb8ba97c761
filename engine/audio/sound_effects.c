#include "engine/audio/sound_effects.h"

#include "base/array.h"
#include "base/file.h"
#include "base/thread.h"
#include "engine/audio/clip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Clips that are not playing stay in memory within these limits. */
enum { MAX_CLIPS = 4 * MAX_VOICES, MAX_CACHED_SAMPLES = 16 << 20 };

/* A voice that starts later than its layer keeps its start. Beyond this error it skips ahead. */
#define MAX_ERROR_US 250000.0

struct playing_voice {
    struct sound_voice voice; /* without its `path` */
    const struct clip *clip;  /* NULL if it could not be read */
    double position_us;       /* of the next sample */
};

struct sound_effects {
    struct clip *clips[MAX_CLIPS + MAX_VOICES]; /* oldest first */
    size_t clip_count;

    struct monitor monitor; /* guards the voices against the callback */
    struct playing_voice voices[MAX_VOICES];
    size_t voice_count;
};

struct sound_effects *sound_effects_new(void)
{
    struct sound_effects *effects = calloc(1, sizeof *effects);
    if (effects && !monitor_init(&effects->monitor)) {
        free(effects);
        return NULL;
    }
    return effects;
}

void sound_effects_free(struct sound_effects *effects)
{
    if (effects) {
        for (size_t i = 0; i < effects->clip_count; i++) {
            clip_close(effects->clips[i]);
        }
        monitor_destroy(&effects->monitor);
        free(effects);
    }
}

static const struct playing_voice *find_voice(const struct sound_effects *effects, uint64_t id)
{
    for (size_t i = 0; i < effects->voice_count; i++) {
        if (effects->voices[i].voice.id == id) {
            return &effects->voices[i];
        }
    }
    return NULL;
}

static const struct clip *find_clip(struct sound_effects *effects, const struct sound_voice *voice,
                                    const struct log_sink *log_sink)
{
    uint64_t fingerprint = file_fingerprint(voice->path);
    for (size_t i = 0; i < effects->clip_count; i++) {
        if (effects->clips[i]->fingerprint == fingerprint &&
            strcmp(effects->clips[i]->path, voice->path) == 0) {
            return effects->clips[i];
        }
    }
    struct error error;
    struct clip *clip = clip_open(voice->path, voice->length_us, &error);
    if (!clip) {
        log_message(log_sink, "A layer plays without its sound: %s", error.message);
        return NULL;
    }
    if (voice->length_us > MAX_CLIP_S * INT64_C(1000000)) {
        log_message(
            log_sink,
            "%s: a layer plays only the first %d minutes of its sound; use \"play\" for this show",
            voice->path, MAX_CLIP_S / 60);
    }
    return effects->clips[effects->clip_count++] = clip;
}

static bool is_in_use(const struct sound_effects *effects, const struct clip *clip)
{
    for (size_t i = 0; i < effects->voice_count; i++) {
        if (effects->voices[i].clip == clip) {
            return true;
        }
    }
    return false;
}

static void evict_clips(struct sound_effects *effects)
{
    size_t count = effects->clip_count;
    size_t samples = 0;
    for (size_t i = 0; i < count; i++) {
        samples += effects->clips[i]->capacity;
    }
    effects->clip_count = 0;
    for (size_t i = 0; i < count; i++) {
        struct clip *clip = effects->clips[i];
        bool is_over = effects->clip_count + count - i > MAX_CLIPS || samples > MAX_CACHED_SAMPLES;
        if (is_over && !is_in_use(effects, clip)) {
            samples -= clip->capacity;
            clip_close(clip);
        } else {
            effects->clips[effects->clip_count++] = clip;
        }
    }
}

void sound_effects_set(struct sound_effects *effects, const struct sound_voice *voices,
                       size_t count, const struct log_sink *log_sink)
{
    struct playing_voice next[MAX_VOICES];
    for (size_t i = 0; i < count; i++) {
        const struct playing_voice *old = find_voice(effects, voices[i].id);
        next[i] = (struct playing_voice){
            voices[i], old ? old->clip : find_clip(effects, &voices[i], log_sink), 0};
        next[i].voice.path = NULL;
    }
    monitor_lock(&effects->monitor);
    for (size_t i = 0; i < count; i++) {
        const struct playing_voice *old = find_voice(effects, voices[i].id);
        next[i].position_us = old ? old->position_us : 0;
    }
    memcpy(effects->voices, next, count * sizeof *next);
    effects->voice_count = count;
    monitor_unlock(&effects->monitor);
    evict_clips(effects);
}

static double position_at(const struct sound_voice *voice, int64_t clock_us)
{
    return (double)voice->position_us + (double)(clock_us - voice->anchor_us) * voice->speed;
}

static void mix_voice(struct playing_voice *playing, struct stereo *samples, size_t count, int rate,
                      int64_t clock_us)
{
    const struct sound_voice *voice = &playing->voice;
    double sample_us = 1e6 / rate;
    double due_us = fmax(0, position_at(voice, clock_us));
    double end_us = position_at(voice, MIN(voice->end_us, INT64_MAX / 2));
    if (fabs(due_us - playing->position_us) > MAX_ERROR_US * voice->speed) {
        playing->position_us = due_us;
    }
    size_t first =
        (size_t)fmin((double)count, fmax(0, (double)(voice->start_us - clock_us) / sample_us));
    for (size_t i = first; i < count && playing->position_us < end_us; i++) {
        struct stereo sample =
            clip_sample_at(playing->clip, fmod(playing->position_us, (double)voice->loop_us));
        float gain =
            (float)linear_ramp_at(&voice->gain, clock_us + (int64_t)((double)i * sample_us));
        samples[i].left += gain * sample.left;
        samples[i].right += gain * sample.right;
        playing->position_us += sample_us * voice->speed;
    }
}

void sound_effects_mix(struct sound_effects *effects, struct stereo *samples, size_t count,
                       int rate, int64_t clock_us)
{
    monitor_lock(&effects->monitor);
    for (size_t i = 0; i < effects->voice_count; i++) {
        struct playing_voice *playing = &effects->voices[i];
        if (playing->clip && playing->clip->count > 0) {
            mix_voice(playing, samples, count, rate, clock_us);
        }
    }
    monitor_unlock(&effects->monitor);
}
