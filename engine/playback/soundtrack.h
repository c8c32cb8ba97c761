/* Plays a show's audio, and synchronises a playhead to it. Audio errors never stop the lights. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H
#define CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H

#include "base/log.h"
#include "engine/audio/sound_effects.h"
#include "engine/playback/audio_sync.h"

struct sound_settings {
    const char *path;   /* NULL for no music */
    const char *output; /* NULL for the default output */
    int64_t delay_us;
    struct sound_effects *effects; /* to mix in, or NULL */
};

/* The user's overrides of the rig's audio settings. A zeroed choice overrides nothing. */
struct sound_choice {
    bool mute;
    const char *output;
    bool has_delay;
    double delay_ms;
};

/* Applies the overrides to the show's settings. The result points to their strings. */
struct sound_settings sound_settings_of(const struct show *show, const struct sound_choice *choice);

/* Returns a hash that changes when the settings or the audio file change. It is never 0. `path`
 * must be set. */
uint64_t sound_settings_fingerprint(const struct sound_settings *settings);

struct soundtrack;

/*
 * Opens the sound output. The music stays silent until the first `soundtrack_sync`. Returns NULL
 * after logging why it cannot be played.
 */
struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct log_sink *log_sink);

/* Stops the audio and frees the soundtrack, which may be NULL. */
void soundtrack_close(struct soundtrack *soundtrack);

/* Accepts NULL. */
bool soundtrack_has_music(const struct soundtrack *soundtrack);

/* Corrects the playhead (see `audio_sync_tick`) and logs audio errors. Accepts NULL. */
void soundtrack_sync(struct soundtrack *soundtrack, struct playhead *playhead,
                     const struct log_sink *log_sink);

#endif
