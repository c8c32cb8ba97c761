/*
 * Plays the music and the layers' sounds on one sound output, which stays open from show to show,
 * and synchronises a playhead to it. Audio errors never stop the lights.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H
#define CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H

#include "engine/playback/audio_sync.h"
#include "engine/playback/music_queue.h"

struct sound_settings {
    const char *path;   /* NULL for no music */
    const char *output; /* NULL for the default output */
    int64_t delay_us;
};

/* The user's overrides of the rig's audio settings. A zeroed choice overrides nothing. */
struct sound_choice {
    bool mute;
    const char *output;
    bool has_delay;
    double delay_ms;
    bool has_volume;
    double volume;
    struct sound_mixer *mixer; /* if set, no card is opened: the caller feeds and pulls this */
};

/* Applies the overrides to the show's settings. The result points to their strings. */
struct sound_settings sound_settings_of(const struct show *show, const struct sound_choice *choice);

struct soundtrack;

/*
 * Starts opening the output in `settings`, at a rate that suits the music there, and returns
 * without waiting for it. Returns NULL after logging why there can be no sound.
 */
struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct sound_choice *choice,
                                   const struct log_sink *log_sink);

/* Stops the audio and frees the soundtrack, which may be NULL. */
void soundtrack_close(struct soundtrack *soundtrack);

/* Chooses the music for the next tick, and its output. Music that has not changed plays on. */
void soundtrack_set_music(struct soundtrack *soundtrack, const struct sound_settings *settings);

/* Accepts NULL. */
bool soundtrack_has_music(const struct soundtrack *soundtrack);

/* For the layers' sounds and the volume. */
struct sound_mixer *soundtrack_mixer(const struct soundtrack *soundtrack);

/*
 * Passes the playhead's seeks and pauses to the music, corrects the playhead (see
 * `audio_sync_tick`), and logs audio errors and changes of the card.
 */
void soundtrack_tick(struct soundtrack *soundtrack, struct playhead *playhead,
                     struct play_range range, struct next_music next, int64_t now_us);

#endif
