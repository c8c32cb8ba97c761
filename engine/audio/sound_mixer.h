/*
 * Makes what a sound card plays: one piece of music after another, and the layers' sounds, at the
 * master volume. It outlives any one opening of the card, and it has no threads of its own. Its
 * owner, one feeder and the card may each call it from theirs.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_SOUND_MIXER_H
#define CUELIGHT_ENGINE_AUDIO_SOUND_MIXER_H

#include "engine/audio/card_clock.h"
#include "engine/audio/music.h"
#include "engine/audio/sound_effects.h"

/* A card that has not called for this long has stopped. */
enum { STALL_TIMEOUT_US = 2000000 };

/* The time that the volume takes from 0 to 1. */
enum { VOLUME_RAMP_MS = 50 };

enum card_state {
    CARD_OPENING, /* it has not been tried yet, and the music waits for it */
    CARD_OPEN,
    CARD_MISSING
};

struct mixer_status {
    enum card_state card_state;
    struct card_clock card; /* since the card last started */
    int64_t last_callback_us;

    /* False once the card has been missing, until `sound_mixer_join`. No music plays meanwhile. */
    bool is_joined;

    /* The latest callback with music since `sound_mixer_start`, and its first sample's time. */
    bool has_position;
    int64_t callback_number, stream_us;
    bool is_interrupted; /* a later callback was paused, or found no music ready */
};

struct sound_mixer;

/* Returns NULL if memory runs out. */
struct sound_mixer *sound_mixer_new(int rate);

/* Accepts NULL. No other thread may be using it. */
void sound_mixer_free(struct sound_mixer *mixer);

int sound_mixer_rate(const struct sound_mixer *mixer);

/* Called by the owner. The mixer takes over each music, and closes it once it is replaced. */

struct sound_effects *sound_mixer_effects(struct sound_mixer *mixer);
struct mixer_status sound_mixer_status(struct sound_mixer *mixer);

/* `volume` multiplies each sample. */
void sound_mixer_set_volume(struct sound_mixer *mixer, double volume);

/* Pauses or resumes the music. */
void sound_mixer_set_playing(struct sound_mixer *mixer, bool is_playing);

/*
 * Replaces all music with this one, which may be the current one or NULL. It starts at `from_us`,
 * which is also its stream time.
 */
void sound_mixer_start(struct sound_mixer *mixer, struct music *music, struct play_range range,
                       int64_t from_us);

/* Sets the music that follows the current one's last sample. Call `music_start` first. */
void sound_mixer_set_next(struct sound_mixer *mixer, struct music *music);

/* Makes the next music the current one. What is heard does not change. */
void sound_mixer_advance(struct sound_mixer *mixer);

/* Stops playing music on the card, and discards it up to this stream time. */
void sound_mixer_skip(struct sound_mixer *mixer, int64_t stream_us);

/*
 * Plays music on the card again, such that callback `number` would have begun at `stream_us`.
 * Returns false if that part is not ready. For NEVER, the music goes on from where it is.
 */
bool sound_mixer_join(struct sound_mixer *mixer, int64_t number, int64_t stream_us);

/* Called by the feeder. */

/* Decodes a small amount, and returns true if there is more to do. */
bool sound_mixer_feed(struct sound_mixer *mixer);

/* Waits until there may be more to decode. */
void sound_mixer_await_work(struct sound_mixer *mixer);

/* Called for the card. */

void sound_mixer_set_card(struct sound_mixer *mixer, enum card_state state, int64_t clock_us);

/* Fills `samples` with the next CHUNK_SAMPLES samples. */
void sound_mixer_pull(struct sound_mixer *mixer, struct stereo *samples, int64_t clock_us);

#endif
