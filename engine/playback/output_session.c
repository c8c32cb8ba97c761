#include "engine/playback/output_session.h"

#include "engine/rig/rig_match.h"

bool output_session_open(struct output_session *session, const struct loaded_show *entry,
                         struct error *error)
{
    session->player = player_open(entry->stream, session->connect, error);
    session->loaded = entry;
    return session->player != NULL;
}

static bool close_player(struct output_session *session, struct error *error)
{
    bool is_dark = !session->player || player_stop(session->player, error);
    if (session->player) {
        player_flush_log(session->player, session->log_sink);
    }
    player_free(session->player);
    session->player = NULL;
    return is_dark;
}

bool output_session_close(struct output_session *session, struct error *error)
{
    bool is_dark = close_player(session, error);
    soundtrack_close(session->soundtrack);
    session->soundtrack = NULL;
    return is_dark;
}

static bool change_rig(struct output_session *session, struct sequencer *sequencer, int64_t now_us,
                       struct error *error)
{
    const struct loaded_show *before = session->loaded;
    if (!close_player(session, error)) {
        log_message(session->log_sink, "%s", error->message);
    }
    if (output_session_open(session, sequencer->entry, error)) {
        return true;
    }
    log_message(session->log_sink, "\"%s\" is skipped from now on: %s", sequencer->entry->name,
                error->message);
    sequencer->entry->is_broken = true;
    return output_session_open(session, before, error) &&
           sequencer_apply(sequencer, &(struct trigger){.kind = TRIGGER_NEXT}, now_us, error);
}

static bool change_show(struct output_session *session, struct sequencer *sequencer, int64_t now_us,
                        struct error *error)
{
    if (!rigs_have_same_wiring(&session->loaded->show->rig, &sequencer->entry->show->rig)) {
        return change_rig(session, sequencer, now_us, error);
    }
    session->loaded = sequencer->entry;
    return player_switch(session->player, sequencer->entry->stream, &sequencer->playhead, error);
}

static void move_lights(struct output_session *session, const struct sequencer *sequencer)
{
    struct playhead dark =
        playhead_of(session->loaded->show, session->loaded->show->duration_us, 0);
    dark.playing = false;
    dark.jumps = sequencer->playhead.jumps;
    player_follow(session->player, sequencer->entry ? &sequencer->playhead : &dark);
}

/* The lights go first, since a sound output is slow to open. They wait for it at their first
 * frame. */
static void change_sound(struct output_session *session, struct sequencer *sequencer)
{
    struct sound_settings settings =
        sequencer->entry ? sound_settings_of(sequencer->entry->show, &session->sound)
                         : (struct sound_settings){0};
    soundtrack_close(session->soundtrack);
    session->soundtrack = soundtrack_open(&settings, session->log_sink);
    session->sounding = sequencer->entry;
}

bool output_session_tick(struct output_session *session, struct sequencer *sequencer,
                         int64_t now_us, struct error *error)
{
    while (sequencer->entry && sequencer->entry != session->loaded) {
        if (!change_show(session, sequencer, now_us, error)) {
            return false;
        }
    }
    if (sequencer->entry != session->sounding) {
        move_lights(session, sequencer);
        change_sound(session, sequencer);
    }
    soundtrack_sync(session->soundtrack, &sequencer->playhead, session->log_sink);
    move_lights(session, sequencer);
    player_flush_log(session->player, session->log_sink);
    return !player_status(session->player).failed || player_stop(session->player, error);
}
