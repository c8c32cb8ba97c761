#include "editor/session/show_audio.h"

#include "base/file.h"

void show_audio_update(struct show_audio *audio, const struct show *show,
                       const struct sound_choice *choice, const struct log_sink *log_sink)
{
    struct sound_settings settings = sound_settings_of(show, choice);
    uint64_t settings_fingerprint = sound_settings_fingerprint(&settings);
    if (settings_fingerprint != audio->settings_fingerprint) {
        soundtrack_close(audio->soundtrack);
        audio->soundtrack = soundtrack_open(&settings, log_sink);
        audio->settings_fingerprint = settings_fingerprint;
    }
    uint64_t audio_fingerprint = show->audio.path ? file_fingerprint(show->audio.path) : 0;
    int64_t length_us = show->audio.length_us > 0 ? show->audio.length_us : show->duration_us;
    if (audio_fingerprint != audio->audio_fingerprint) {
        struct error already_reported;
        waveform_free(audio->waveform);
        audio->waveform = audio_fingerprint
                              ? waveform_start(show->audio.path, length_us, &already_reported)
                              : NULL;
        audio->audio_fingerprint = audio_fingerprint;
    }
}

void show_audio_close(struct show_audio *audio)
{
    soundtrack_close(audio->soundtrack);
    waveform_free(audio->waveform);
    *audio = (struct show_audio){0};
}

bool show_audio_is_loading(const struct show_audio *audio)
{
    return audio->waveform && !waveform_is_complete(audio->waveform);
}
