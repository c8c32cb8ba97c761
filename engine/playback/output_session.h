/*
 * Keeps the lights and the sound with one playhead. `play`, `run`, the preview and the editor each
 * own a playhead, and pass it through here; this is where the sound card's clock corrects it.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H
#define CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H

#include "engine/output/player.h"
#include "engine/playback/soundtrack.h"

/* Start with the first four fields set, and the rest zeroed: no lights, and no sound. */
struct output_session {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;
    double brightness;

    struct player *player;         /* NULL while the lights are not in use */
    const struct show *show;       /* in the player */
    struct soundtrack *soundtrack; /* NULL for silence */
    uint64_t sound_fingerprint;
};

/* Opens the show's buses, and waits in the dark. The playable must outlive its use. */
bool output_session_open_lights(struct output_session *session, const struct playable *playable,
                                struct error *error);

/* Turns every output off, and releases the buses. Returns false if some may still be lit, or
 * playing had failed. */
bool output_session_close_lights(struct output_session *session, struct error *error);

/* See `player_switch`. */
bool output_session_switch(struct output_session *session, const struct playable *playable,
                           const struct playhead *playhead, struct error *error);

/* Opens the show's audio, or closes it for NULL. Audio that has not changed plays on. */
void output_session_set_audio(struct output_session *session, const struct show *show);

/*
 * Moves the playhead to what is being heard, and the lights to the playhead; and logs the buses'
 * messages. Call it at least every `output_session_interval_us`. Returns false once playing has
 * failed; closing the lights then gives the reason.
 */
bool output_session_tick(struct output_session *session, struct playhead *playhead);
int64_t output_session_interval_us(const struct output_session *session);

/* Closes the lights and the audio, with the result of the former. */
bool output_session_close(struct output_session *session, struct error *error);

#endif
