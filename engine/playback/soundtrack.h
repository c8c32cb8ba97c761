/* A show's audio on a real output, leading a playhead. Whatever goes wrong, the lights play on. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H
#define CUELIGHT_ENGINE_PLAYBACK_SOUNDTRACK_H

#include "base/log.h"
#include "engine/playback/audio_sync.h"

struct sound_settings {
    const char *path;   /* NULL for silence */
    const char *output; /* NULL for the usual one */
    int64_t delay_us;
};

/* What the user asked for, over what the rig says. A zeroed choice asks nothing. */
struct sound_choice {
    bool mute;
    const char *output;
    bool has_delay;
    double delay_ms;
};

struct sound_settings sound_settings_of(const struct show *show, const struct sound_choice *choice);

/* Differs where the settings do, or the file has changed. */
uint64_t sound_settings_fingerprint(const struct sound_settings *settings);

struct soundtrack;

/* Silent until the first turn. NULL where there will be no sound, after telling why. */
struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct log_sink *log_sink);

/* Both take NULL. */
void soundtrack_close(struct soundtrack *soundtrack);
void soundtrack_sync(struct soundtrack *soundtrack, struct playhead *playhead,
                     const struct log_sink *log_sink);

#endif
