#include "editor/session/show_waveform.h"

#include "base/file.h"

void show_waveform_update(struct show_waveform *audio, const struct show *show)
{
    uint64_t fingerprint = show->audio.path ? file_fingerprint(show->audio.path) : 0;
    int64_t length_us = show->audio.length_us > 0 ? show->audio.length_us : show->duration_us;
    if (fingerprint != audio->fingerprint) {
        struct error already_reported;
        waveform_free(audio->waveform);
        audio->waveform =
            fingerprint ? waveform_start(show->audio.path, length_us, &already_reported) : NULL;
        audio->fingerprint = fingerprint;
    }
}

void show_waveform_close(struct show_waveform *audio)
{
    waveform_free(audio->waveform);
    *audio = (struct show_waveform){0};
}

bool show_waveform_is_loading(const struct show_waveform *audio)
{
    return audio->waveform && !waveform_is_complete(audio->waveform);
}
