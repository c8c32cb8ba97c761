/* A window's soundtrack and waveform, kept up to date as the show is reloaded. */
#ifndef CUELIGHT_EDITOR_SESSION_SHOW_AUDIO_H
#define CUELIGHT_EDITOR_SESSION_SHOW_AUDIO_H

#include "engine/audio/waveform.h"
#include "engine/playback/soundtrack.h"

/* A zeroed struct is valid, and silent. */
struct show_audio {
    struct soundtrack *soundtrack; /* either may be NULL */
    struct waveform *waveform;
    uint64_t settings_fingerprint, audio_fingerprint;
};

/*
 * Updates the soundtrack and waveform for a new version of the show. Unchanged audio keeps playing.
 */
void show_audio_update(struct show_audio *audio, const struct show *show,
                       const struct sound_choice *choice, const struct log_sink *log_sink);
void show_audio_close(struct show_audio *audio);

bool show_audio_is_loading(const struct show_audio *audio);

#endif
