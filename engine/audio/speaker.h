/* A sound output, through SDL. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPEAKER_H
#define CUELIGHT_ENGINE_AUDIO_SPEAKER_H

#include "base/log.h"
#include "engine/audio/music.h"

/* Names each output. False where there is no sound system. */
bool speaker_list(const struct log_sink *log_sink, struct error *error);

/* Start with a zeroed speaker. */
struct speaker {
    bool has_system;
    uint32_t device;
};

/* Pulls from `music` until it is closed. `name` is part of an output's, or NULL for the usual
 * one. */
bool speaker_open(struct speaker *speaker, const char *name, struct music *music,
                  struct error *error);
void speaker_close(struct speaker *speaker);

#endif
