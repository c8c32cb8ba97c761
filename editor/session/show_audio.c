#include "editor/session/show_audio.h"

#include "base/file.h"

void show_audio_adopt(struct show_audio *sound, const struct show *show,
                      const struct sound_choice *choice, const struct log_sink *log_sink)
{
    struct sound_settings settings = sound_settings_of(show, choice);
    uint64_t settings_seen = sound_settings_fingerprint(&settings);
    if (settings_seen != sound->settings_seen) {
        soundtrack_close(sound->soundtrack);
        sound->soundtrack = soundtrack_open(&settings, log_sink);
        sound->settings_seen = settings_seen;
    }
    uint64_t file_seen = show->audio.path ? file_fingerprint(show->audio.path) : 0;
    int64_t length_us = show->audio.length_us > 0 ? show->audio.length_us : show->duration_us;
    if (file_seen != sound->file_seen) {
        struct error told_already;
        waveform_free(sound->waveform);
        sound->waveform =
            file_seen ? waveform_start(show->audio.path, length_us, &told_already) : NULL;
        sound->file_seen = file_seen;
    }
}

void show_audio_close(struct show_audio *sound)
{
    soundtrack_close(sound->soundtrack);
    waveform_free(sound->waveform);
    *sound = (struct show_audio){0};
}

bool show_audio_is_drawing(const struct show_audio *sound)
{
    return sound->waveform && !waveform_is_complete(sound->waveform);
}
