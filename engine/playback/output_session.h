/* Puts what a conductor decides on the buses and the speaker. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H
#define CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H

#include "engine/output/player.h"
#include "engine/playback/sequencer.h"
#include "engine/playback/soundtrack.h"

/* Start with the first three set. */
struct output_session {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;

    struct player *player;
    const struct loaded_show *loaded; /* in the player */
    const struct loaded_show *sounding;
    struct soundtrack *soundtrack;
};

/* Takes a show's hardware, and waits in the dark. */
bool output_session_open(struct output_session *session, const struct loaded_show *entry,
                         struct error *error);

/* The music moves the conductor's playhead. A show whose hardware cannot be had is marked, and
 * skipped. */
bool output_session_tick(struct output_session *session, struct sequencer *sequencer,
                         int64_t now_us, struct error *error);

/* Darkens every output. False where some may still be lit, or playing had failed. */
bool output_session_close(struct output_session *session, struct error *error);

#endif
