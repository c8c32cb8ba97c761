/* Audio output through SDL. Opening and closing can block, so players use `speaker_thread`. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPEAKER_H
#define CUELIGHT_ENGINE_AUDIO_SPEAKER_H

#include "base/log.h"
#include "engine/audio/music.h"

/* Sends the name of each output device to `log_sink`. Fails if there is none. */
bool speaker_list(const struct log_sink *log_sink, struct error *error);

/*
 * Sets SDL's options, which is not safe while another thread reads them. Call it before
 * `speaker_open`. Fails if no speaker can ever be opened.
 */
bool speaker_prepare(struct error *error);

/* Set the first group of members, and zero the rest. */
struct speaker {
    int rate;
    void (*pull)(void *context, struct stereo *samples); /* fills CHUNK_SAMPLES samples */
    void *context;

    bool has_system;
    uint32_t device;
};

/*
 * Opens a device, and starts calling `pull` on another thread; the speaker must not move. `name` is
 * part of an output device's name, or NULL for the default. Call `speaker_close` even after a
 * failure. The speaker may then be opened again.
 */
bool speaker_open(struct speaker *speaker, const char *name, struct error *error);
void speaker_close(struct speaker *speaker);

/* Returns false once the device has failed or been unplugged. It never recovers. */
bool speaker_is_working(const struct speaker *speaker);

#endif
