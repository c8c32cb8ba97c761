/* A window's sound and waveform, kept up with a show that is read again and again. */
#ifndef CUELIGHT_EDITOR_PREVIEW_SHOW_SOUND_H
#define CUELIGHT_EDITOR_PREVIEW_SHOW_SOUND_H

#include "engine/audio/waveform.h"
#include "engine/playback/soundtrack.h"

/* A zeroed one is silent. */
struct show_sound {
    struct soundtrack *soundtrack; /* either may be NULL */
    struct waveform *waveform;
    uint64_t settings_seen, file_seen;
};

/* What has not changed plays on undisturbed. */
void show_sound_adopt(struct show_sound *sound, const struct show *show,
                      const struct sound_choice *choice, const struct log_sink *log_sink);
void show_sound_close(struct show_sound *sound);

bool show_sound_is_drawing(const struct show_sound *sound);

#endif
