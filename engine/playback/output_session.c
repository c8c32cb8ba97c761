#include "engine/playback/output_session.h"

enum { SILENT_INTERVAL_US = 50000 };

bool output_session_open_lights(struct output_session *session, const struct playable *playable,
                                struct error *error)
{
    session->player = player_open(playable, session->brightness, session->connect, error);
    session->show = playable->show;
    return session->player != NULL;
}

bool output_session_close_lights(struct output_session *session, struct error *error)
{
    if (!session->player) {
        return true;
    }
    bool is_dark = player_stop(session->player, error);
    player_flush_log(session->player, session->log_sink);
    player_free(session->player);
    session->player = NULL;
    return is_dark;
}

/* An editor's playhead has no end of its own, and its show may be newer than the player's. */
static struct playhead within_show(const struct output_session *session, struct playhead playhead)
{
    playhead.rate = session->show->rate;
    playhead.duration_us = session->show->duration_us;
    return playhead;
}

bool output_session_switch(struct output_session *session, const struct playable *playable,
                           const struct playhead *playhead, struct error *error)
{
    session->show = playable->show;
    struct playhead own = within_show(session, *playhead);
    return player_switch(session->player, playable, &own, error);
}

void output_session_set_audio(struct output_session *session, const struct show *show)
{
    struct sound_settings settings =
        show ? sound_settings_of(show, &session->sound) : (struct sound_settings){0};
    uint64_t fingerprint = sound_settings_fingerprint(&settings);
    if (!show || fingerprint != session->sound_fingerprint) {
        soundtrack_close(session->soundtrack);
        session->soundtrack = soundtrack_open(&settings, session->log_sink);
        session->sound_fingerprint = fingerprint;
    }
}

bool output_session_tick(struct output_session *session, struct playhead *playhead)
{
    soundtrack_sync(session->soundtrack, playhead, session->log_sink);
    if (!session->player) {
        return true;
    }
    struct playhead own = within_show(session, *playhead);
    player_set_brightness(session->player, session->brightness);
    player_follow(session->player, &own);
    player_flush_log(session->player, session->log_sink);
    return !player_status(session->player).failed;
}

int64_t output_session_interval_us(const struct output_session *session)
{
    return session->soundtrack ? AUDIO_SYNC_INTERVAL_US : SILENT_INTERVAL_US;
}

bool output_session_close(struct output_session *session, struct error *error)
{
    bool is_dark = output_session_close_lights(session, error);
    output_session_set_audio(session, NULL);
    return is_dark;
}
