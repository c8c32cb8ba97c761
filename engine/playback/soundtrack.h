/* Plays a show's audio, and synchronises a playhead to it. Audio errors never stop the lights. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H
#define CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H

#include "base/log.h"
#include "engine/playback/audio_sync.h"

struct sound_settings {
    const char *path;   /* NULL for silence */
    const char *output; /* NULL for the default output */
    int64_t delay_us;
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

/* Returns a hash that changes when the settings or the audio file change. */
uint64_t sound_settings_fingerprint(const struct sound_settings *settings);

struct soundtrack;

/*
 * Opens the audio, which stays silent until the first `soundtrack_sync`. Returns NULL if there is
 * no audio file, or after logging why it cannot be played.
 */
struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct log_sink *log_sink);

/* Stops the audio and frees the soundtrack, which may be NULL. */
void soundtrack_close(struct soundtrack *soundtrack);

/* Corrects the playhead (see `audio_sync_tick`) and logs audio errors. Accepts NULL. */
void soundtrack_sync(struct soundtrack *soundtrack, struct playhead *playhead,
                     const struct log_sink *log_sink);

#endif
