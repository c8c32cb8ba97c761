/* The waveform of a show's audio, kept up to date as the show is reloaded. */
#ifndef CUELIGHT_EDITOR_SESSION_SHOW_WAVEFORM_H
#define CUELIGHT_EDITOR_SESSION_SHOW_WAVEFORM_H

#include "engine/audio/waveform.h"
#include "engine/show/show.h"

/* A zeroed struct is valid, and empty. */
struct show_waveform {
    struct waveform *waveform; /* or NULL */
    uint64_t fingerprint;
};

/* Starts a new waveform if this version of the show has other audio. */
void show_waveform_update(struct show_waveform *audio, const struct show *show);
void show_waveform_close(struct show_waveform *audio);

bool show_waveform_is_loading(const struct show_waveform *audio);

#endif
