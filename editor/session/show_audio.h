/* A window's sound and waveform, kept up with a show that is read again and again. */
#ifndef CUELIGHT_EDITOR_SESSION_SHOW_AUDIO_H
#define CUELIGHT_EDITOR_SESSION_SHOW_AUDIO_H

#include "engine/audio/waveform.h"
#include "engine/playback/soundtrack.h"

/* A zeroed one is silent. */
struct show_audio {
    struct soundtrack *soundtrack; /* either may be NULL */
    struct waveform *waveform;
    uint64_t settings_seen, file_seen;
};

/* What has not changed plays on undisturbed. */
void show_audio_adopt(struct show_audio *sound, const struct show *show,
                      const struct sound_choice *choice, const struct log_sink *log_sink);
void show_audio_close(struct show_audio *sound);

bool show_audio_is_drawing(const struct show_audio *sound);

#endif
