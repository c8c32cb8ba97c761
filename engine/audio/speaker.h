/* Audio output through SDL. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPEAKER_H
#define CUELIGHT_ENGINE_AUDIO_SPEAKER_H

#include "base/log.h"
#include "engine/audio/music.h"
#include "engine/audio/sound_effects.h"

/* Sends the name of each output device to `log_sink`. Fails if there is none. */
bool speaker_list(const struct log_sink *log_sink, struct error *error);

/* Set the first two members, of which one may be NULL, and zero the rest. */
struct speaker {
    struct music *music;
    struct sound_effects *effects;

    int rate;
    bool has_system;
    uint32_t device;
};

/*
 * Plays the music and the effects, which must outlive the speaker; it must not move. `name` is part
 * of an output device's name, or NULL for the default. Call `speaker_close` even after a failure.
 */
bool speaker_open(struct speaker *speaker, const char *name, struct error *error);
void speaker_close(struct speaker *speaker);

#endif
