/*
 * Keeps the lights and the sound with one playhead, and with any layers over it. `play`, `run`, the
 * preview and the editor each own a playhead, and pass it through here; this is where the sound
 * card's clock corrects it.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H
#define CUELIGHT_ENGINE_PLAYBACK_OUTPUT_SESSION_H

#include "engine/output/player.h"
#include "engine/pipeline/simulation.h"
#include "engine/playback/layer_output.h"
#include "engine/playback/soundtrack.h"

/* Set the first group of fields, and zero the rest: no lights, and no sound. */
struct output_session {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;
    double brightness;
    struct layer_stack *layers;       /* optional */
    const struct pin_reader *buttons; /* optional */

    /* The owner may set these before each tick, so that the music goes on without a gap. */
    struct play_range range; /* where the owner stops or loops the playhead; zero if nowhere */
    struct next_music next;  /* the owner will start it when the playhead ends */

    struct playable playable; /* a copy that owns nothing; its `show` is NULL before the first */
    struct player *player;    /* NULL while the lights are not in use */
    struct layer_output mix;  /* what the lights follow, as of the last tick */
    struct soundtrack *soundtrack; /* NULL until there is something to hear */
    bool has_tried_sound;
    uint64_t effects_revision; /* of the layers */
};

/* Opens the show's buses, and waits in the dark. The playable must outlive its use. */
bool output_session_open_lights(struct output_session *session, const struct playable *playable,
                                struct error *error);

/*
 * Turns every output off, and releases the buses. Returns false if some may still be lit, or
 * playing had failed.
 */
bool output_session_close_lights(struct output_session *session, struct error *error);

/* Changes the show. If the lights are open, it must have the same wiring; see `player_switch`. */
bool output_session_switch(struct output_session *session, const struct playable *playable,
                           const struct playhead *playhead, int64_t now_us, struct error *error);

/* Chooses the show's music, or stops it for NULL. Music that has not changed plays on. */
void output_session_set_audio(struct output_session *session, const struct show *show);

/* Closes the sound output. Call it before closing a window, since both use SDL. */
void output_session_close_audio(struct output_session *session);

/*
 * Moves the playhead to what is being heard, and the lights to the playhead and the layers; and
 * logs the buses' messages. Call it at least every `output_session_interval_us`. Returns false once
 * playing has failed; closing the lights then gives the reason.
 */
bool output_session_tick(struct output_session *session, struct playhead *playhead, int64_t now_us);
int64_t output_session_interval_us(const struct output_session *session);

/* Brings a simulation of the session's show to what the lights show. Sets the time that it is at.
 */
bool output_session_simulate(const struct output_session *session, struct simulation *simulation,
                             int64_t now_us, int64_t *time_us, struct error *error);

/* Closes the lights and the audio, with the result of the former. The session may be used again. */
bool output_session_close(struct output_session *session, struct error *error);

#endif
