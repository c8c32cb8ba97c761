#include "engine/audio/sound_mixer.h"

#include <math.h>
#include <string.h>

#include "base/array.h"
#include "base/clock.h"
#include "base/thread.h"
#include "engine/audio/peak_limiter.h"

enum { FEED_INTERVAL_US = 100000 };

/* The card plays these in order. It may be ahead of the owner's current music, or behind it. */
enum slot { PREVIOUS, CURRENT, NEXT, SLOT_COUNT };

struct sound_mixer {
    int rate;
    struct sound_effects *effects;

    /* Guards the rest. Nobody decodes, opens or closes a file while holding it. */
    struct monitor monitor;
    struct music *slots[SLOT_COUNT]; /* each may be NULL */
    struct music *feeding;           /* if it leaves its slot, the feeder closes it */
    bool has_work, is_playing;
    struct mixer_status status;
    float volume, gain; /* the gain moves towards the volume */
    struct peak_limiter limiter;
};

static void restart_card_clock(struct sound_mixer *mixer)
{
    mixer->status.card = (struct card_clock){.nominal_us = CHUNK_SAMPLES * 1e6 / mixer->rate};
    mixer->status.has_position = false;
}

struct sound_mixer *sound_mixer_new(int rate)
{
    struct sound_mixer *mixer = calloc(1, sizeof *mixer);
    if (!mixer || !monitor_init(&mixer->monitor)) {
        free(mixer);
        return NULL;
    }
    mixer->rate = mixer->limiter.rate = rate;
    mixer->volume = 1;
    restart_card_clock(mixer);
    mixer->effects = sound_effects_new();
    if (!mixer->effects) {
        sound_mixer_free(mixer);
        return NULL;
    }
    return mixer;
}

void sound_mixer_free(struct sound_mixer *mixer)
{
    if (mixer) {
        for (enum slot slot = 0; slot < SLOT_COUNT; slot++) {
            music_close(mixer->slots[slot]);
        }
        sound_effects_free(mixer->effects);
        monitor_destroy(&mixer->monitor);
        free(mixer);
    }
}

int sound_mixer_rate(const struct sound_mixer *mixer)
{
    return mixer->rate;
}

struct sound_effects *sound_mixer_effects(struct sound_mixer *mixer)
{
    return mixer->effects;
}

struct mixer_status sound_mixer_status(struct sound_mixer *mixer)
{
    monitor_lock(&mixer->monitor);
    struct mixer_status status = mixer->status;
    monitor_unlock(&mixer->monitor);
    return status;
}

void sound_mixer_set_volume(struct sound_mixer *mixer, double volume)
{
    monitor_lock(&mixer->monitor);
    mixer->volume = (float)volume;
    monitor_unlock(&mixer->monitor);
}

void sound_mixer_set_playing(struct sound_mixer *mixer, bool is_playing)
{
    monitor_lock(&mixer->monitor);
    mixer->is_playing = is_playing;
    monitor_unlock(&mixer->monitor);
}

static bool is_in_slot(const struct sound_mixer *mixer, const struct music *music)
{
    return music == mixer->slots[PREVIOUS] || music == mixer->slots[CURRENT] ||
           music == mixer->slots[NEXT];
}

/* Fills the slots, unlocks the mixer, and closes the music that is no longer in use. */
static void replace_and_unlock(struct sound_mixer *mixer, struct music *previous,
                               struct music *current, struct music *next)
{
    struct music *unused[SLOT_COUNT];
    memcpy(unused, mixer->slots, sizeof unused);
    mixer->slots[PREVIOUS] = previous;
    mixer->slots[CURRENT] = current;
    mixer->slots[NEXT] = next;
    for (enum slot slot = 0; slot < SLOT_COUNT; slot++) {
        if (is_in_slot(mixer, unused[slot]) || unused[slot] == mixer->feeding) {
            unused[slot] = NULL;
        }
    }
    mixer->has_work = true;
    monitor_wake_all(&mixer->monitor);
    monitor_unlock(&mixer->monitor);
    for (enum slot slot = 0; slot < SLOT_COUNT; slot++) {
        music_close(unused[slot]);
    }
}

void sound_mixer_start(struct sound_mixer *mixer, struct music *music, struct play_range range,
                       int64_t from_us)
{
    monitor_lock(&mixer->monitor);
    if (music) {
        music_start(music, range, from_us, from_us);
    }
    mixer->status.has_position = false;
    replace_and_unlock(mixer, NULL, music, NULL);
}

void sound_mixer_set_next(struct sound_mixer *mixer, struct music *music)
{
    monitor_lock(&mixer->monitor);
    replace_and_unlock(mixer, mixer->slots[PREVIOUS], mixer->slots[CURRENT], music);
}

void sound_mixer_advance(struct sound_mixer *mixer)
{
    monitor_lock(&mixer->monitor);
    replace_and_unlock(mixer, mixer->slots[CURRENT], mixer->slots[NEXT], NULL);
}

static enum music_state skip_music(struct sound_mixer *mixer, int64_t stream_us)
{
    enum music_state state = MUSIC_ENDED;
    for (enum slot slot = 0; slot < SLOT_COUNT && state == MUSIC_ENDED; slot++) {
        state = mixer->slots[slot] ? music_skip(mixer->slots[slot], stream_us) : state;
    }
    return state;
}

void sound_mixer_skip(struct sound_mixer *mixer, int64_t stream_us)
{
    monitor_lock(&mixer->monitor);
    mixer->status.is_joined = false;
    skip_music(mixer, stream_us);
    monitor_unlock(&mixer->monitor);
}

static void set_position(struct mixer_status *status, int64_t number, int64_t stream_us)
{
    status->has_position = true;
    status->is_interrupted = false;
    status->callback_number = number;
    status->stream_us = stream_us;
}

bool sound_mixer_join(struct sound_mixer *mixer, int64_t number, int64_t stream_us)
{
    struct mixer_status *status = &mixer->status;
    monitor_lock(&mixer->monitor);
    bool is_ready = status->card_state == CARD_OPEN && status->card.count > number;
    status->has_position = false;
    if (is_ready && stream_us != NEVER) {
        stream_us += llround((double)(status->card.count - number) * status->card.nominal_us);
        is_ready = skip_music(mixer, stream_us) != MUSIC_NOT_READY;
        set_position(status, status->card.count, stream_us);
    }
    status->is_joined = is_ready;
    monitor_unlock(&mixer->monitor);
    return is_ready;
}

/* The music that plays first is decoded first. */
bool sound_mixer_feed(struct sound_mixer *mixer)
{
    bool has_more = false;
    for (enum slot slot = 0; slot < SLOT_COUNT && !has_more; slot++) {
        monitor_lock(&mixer->monitor);
        struct music *music = mixer->feeding = mixer->slots[slot];
        monitor_unlock(&mixer->monitor);
        has_more = music && music_feed(music);
        monitor_lock(&mixer->monitor);
        mixer->feeding = NULL;
        struct music *unused = is_in_slot(mixer, music) ? NULL : music;
        monitor_unlock(&mixer->monitor);
        music_close(unused);
    }
    return has_more;
}

void sound_mixer_await_work(struct sound_mixer *mixer)
{
    int64_t until_us = clock_now_us(&monotonic_clock) + FEED_INTERVAL_US;
    monitor_lock(&mixer->monitor);
    while (!mixer->has_work && monitor_wait_until(&mixer->monitor, until_us)) {
    }
    mixer->has_work = false;
    monitor_unlock(&mixer->monitor);
}

void sound_mixer_set_card(struct sound_mixer *mixer, enum card_state state, int64_t clock_us)
{
    struct mixer_status *status = &mixer->status;
    monitor_lock(&mixer->monitor);
    status->is_joined = state == CARD_OPENING || (state == CARD_OPEN && status->is_joined);
    status->card_state = state;
    status->last_callback_us = clock_us;
    restart_card_clock(mixer);
    monitor_unlock(&mixer->monitor);
}

static void record_callback(struct sound_mixer *mixer, int64_t clock_us)
{
    struct mixer_status *status = &mixer->status;
    if (clock_us - status->last_callback_us > STALL_TIMEOUT_US) {
        restart_card_clock(mixer);
        status->is_joined = false;
    }
    status->last_callback_us = clock_us;
    card_clock_record(&status->card, status->card.count, clock_us);
}

/* After the end of the last music, the position that it had stays valid. */
static void read_music(struct sound_mixer *mixer, struct stereo *samples)
{
    struct mixer_status *status = &mixer->status;
    size_t done = 0;
    for (enum slot slot = 0; slot < SLOT_COUNT && done < CHUNK_SAMPLES; slot++) {
        struct music *music = mixer->slots[slot];
        int64_t stream_us = 0;
        enum music_state state = music ? music_peek(music, &stream_us) : MUSIC_ENDED;
        if (state == MUSIC_NOT_READY) {
            status->is_interrupted = done == 0;
            return;
        }
        if (music && done == 0 && (state == MUSIC_READY || !status->has_position)) {
            set_position(status, status->card.number, stream_us);
        }
        done += state == MUSIC_READY ? music_read(music, samples + done, CHUNK_SAMPLES - done) : 0;
        if (music && done < CHUNK_SAMPLES && music_peek(music, &stream_us) != MUSIC_ENDED) {
            return;
        }
    }
    status->is_interrupted = false;
}

/* A card that has just started was silent, so it needs no ramp. */
static void apply_volume(struct sound_mixer *mixer, struct stereo *samples)
{
    float step = 1000.0F / (float)(VOLUME_RAMP_MS * mixer->rate);
    float gain = mixer->status.card.number == 0 ? mixer->volume : mixer->gain;
    for (size_t i = 0; i < CHUNK_SAMPLES && (gain < 1 || mixer->volume < 1); i++) {
        gain = MAX(gain - step, MIN(mixer->volume, gain + step));
        samples[i].left *= gain;
        samples[i].right *= gain;
    }
    mixer->gain = gain;
}

void sound_mixer_pull(struct sound_mixer *mixer, struct stereo *samples, int64_t clock_us)
{
    struct mixer_status *status = &mixer->status;
    memset(samples, 0, CHUNK_SAMPLES * sizeof *samples);
    monitor_lock(&mixer->monitor);
    if (status->card_state == CARD_OPEN) {
        record_callback(mixer, clock_us);
        if (status->is_joined && mixer->is_playing) {
            read_music(mixer, samples);
        } else {
            status->is_interrupted = true;
        }
        sound_effects_mix(mixer->effects, samples, CHUNK_SAMPLES, mixer->rate, clock_us);
        apply_volume(mixer, samples);
        peak_limiter_apply(&mixer->limiter, samples, CHUNK_SAMPLES);
    }
    monitor_unlock(&mixer->monitor);
}
