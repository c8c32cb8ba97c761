/*
 * Keeps a mixer playing on a sound card, from a thread of its own. It opens the card once that
 * appears, and again after it has been unplugged, and tells the mixer of each change.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_SPEAKER_THREAD_H
#define CUELIGHT_ENGINE_AUDIO_SPEAKER_THREAD_H

#include "engine/audio/sound_mixer.h"

struct speaker_thread;

/*
 * `name` is as for `speaker_open`. Returns a handle to release with `speaker_thread_stop` before
 * the mixer is freed, or NULL with `error` set.
 */
struct speaker_thread *speaker_thread_start(struct sound_mixer *mixer, const char *name,
                                            struct error *error);

/* Changes to another card, unless the name is the same. */
void speaker_thread_select(struct speaker_thread *thread, const char *name);

/* Returns why the last attempt to open the card failed, or an empty message. */
struct error speaker_thread_failure(struct speaker_thread *thread);

/* Accepts NULL. If the driver blocks, it returns anyway, and the thread ends when it can. */
void speaker_thread_stop(struct speaker_thread *thread);

#endif
