#include "engine/playback/output_session.h"

enum { SILENT_INTERVAL_US = 50000 };

static void set_playable(struct output_session *session, const struct playable *playable)
{
    layer_output_reset(&session->mix);
    session->playable = *playable;
}

bool output_session_open_lights(struct output_session *session, const struct playable *playable,
                                struct error *error)
{
    set_playable(session, playable);
    session->player =
        player_open(playable, session->brightness, session->connect, session->buttons, error);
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

static struct live_controls controls_of(const struct output_session *session)
{
    return (struct live_controls){session->brightness, session->mix.set, 0};
}

/* An editor's playhead has no end of its own, and its show may be newer than the session's. */
static bool update_mix(struct output_session *session, struct playhead playhead, int64_t now_us,
                       struct error *error)
{
    playhead.rate = session->playable.show->rate;
    playhead.duration_us = session->playable.show->duration_us;
    return layer_output_update(&session->mix, session->layers, &session->playable, &playhead,
                               now_us, error);
}

bool output_session_switch(struct output_session *session, const struct playable *playable,
                           const struct playhead *playhead, int64_t now_us, struct error *error)
{
    set_playable(session, playable);
    if (!update_mix(session, *playhead, now_us, error)) {
        return false;
    }
    struct live_controls controls = controls_of(session);
    return !session->player ||
           player_switch(session->player, playable, &session->mix.playhead, &controls, error);
}

static bool has_soundtrack(struct output_session *session, const struct sound_settings *settings)
{
    if (!session->has_tried_sound) {
        session->soundtrack = soundtrack_open(settings, &session->sound, session->log_sink);
        session->has_tried_sound = true;
    }
    return session->soundtrack != NULL;
}

void output_session_set_audio(struct output_session *session, const struct show *show)
{
    struct sound_settings settings =
        show ? sound_settings_of(show, &session->sound) : (struct sound_settings){0};
    if (settings.path ? has_soundtrack(session, &settings) : session->soundtrack != NULL) {
        soundtrack_set_music(session->soundtrack, &settings);
    }
}

void output_session_close_audio(struct output_session *session)
{
    soundtrack_close(session->soundtrack);
    session->soundtrack = NULL;
    session->has_tried_sound = false;
    session->effects_revision = 0;
}

/* Lists the sounds of the uppermost layers that have one. */
static size_t list_voices(const struct layer_stack *stack, int64_t now_us,
                          struct sound_voice *voices)
{
    size_t count = 0;
    for (size_t i = stack->layers.count; i-- > 0 && count < MAX_VOICES;) {
        const struct layer *layer = &stack->layers.items[i].layer;
        const struct show *show = layer->timeline->show;
        if (layer->kind == LAYER_SHOW && show->audio.length_us > 0 && layer->end_us > now_us) {
            voices[count++] =
                (struct sound_voice){.id = stack->layers.items[i].order,
                                     .path = show->audio.path,
                                     .length_us = MIN(show->audio.length_us, show->duration_us),
                                     .loop_us = show->duration_us,
                                     .start_us = layer->start_us,
                                     .end_us = layer->end_us,
                                     .anchor_us = layer->anchor_us,
                                     .position_us = layer->position_us,
                                     .speed = layer->speed,
                                     .gain = layer->opacity};
        }
    }
    return count;
}

static void update_effects(struct output_session *session, int64_t now_us)
{
    struct sound_voice voices[MAX_VOICES];
    size_t count = list_voices(session->layers, now_us, voices);
    struct sound_settings settings = sound_settings_of(session->playable.show, &session->sound);
    if ((count > 0 ? has_soundtrack(session, &settings) : session->soundtrack != NULL) &&
        session->effects_revision != session->layers->revision) {
        sound_effects_set(sound_mixer_effects(soundtrack_mixer(session->soundtrack)), voices, count,
                          session->log_sink);
        session->effects_revision = session->layers->revision;
    }
}

static void tick_sound(struct output_session *session, struct playhead *playhead, int64_t now_us)
{
    struct play_range whole = {0, playhead->duration_us, playhead->looping};
    if (session->sound.has_volume) {
        sound_mixer_set_volume(soundtrack_mixer(session->soundtrack), session->sound.volume);
    }
    soundtrack_tick(session->soundtrack, playhead,
                    session->range.end_us > 0 ? session->range : whole, session->next, now_us);
}

/* If the layers cannot be mixed, the show goes on without them. */
static bool tick_lights(struct output_session *session, const struct playhead *playhead,
                        int64_t now_us)
{
    struct error error;
    if (!session->playable.show) {
        return true;
    }
    while (!update_mix(session, *playhead, now_us, &error)) {
        log_message(session->log_sink, "The layers are removed: %s", error.message);
        layer_stack_clear(session->layers);
        layer_output_reset(&session->mix);
    }
    if (!session->player) {
        return true;
    }
    struct live_controls controls = controls_of(session);
    player_follow(session->player, &session->mix.playhead, &controls);
    player_flush_log(session->player, session->log_sink);
    return !player_status(session->player).failed;
}

bool output_session_tick(struct output_session *session, struct playhead *playhead, int64_t now_us)
{
    if (session->soundtrack) {
        tick_sound(session, playhead, now_us);
    }
    bool is_ok = tick_lights(session, playhead, now_us);
    if (session->layers && session->playable.show && !session->sound.mute) {
        update_effects(session, now_us);
    }
    return is_ok;
}

int64_t output_session_interval_us(const struct output_session *session)
{
    return soundtrack_has_music(session->soundtrack) ? AUDIO_SYNC_INTERVAL_US : SILENT_INTERVAL_US;
}

bool output_session_simulate(const struct output_session *session, struct simulation *simulation,
                             int64_t now_us, int64_t *time_us, struct error *error)
{
    struct playhead playhead = session->mix.playhead;
    struct live_controls controls = controls_of(session);
    playhead_advance(&playhead, now_us);
    controls.lap = controls.layers ? playhead.laps : 0;
    *time_us = MAX(0, playhead_shown_us(&playhead));
    simulation_set_controls(simulation, controls);
    return simulation_seek(simulation, *time_us, error);
}

bool output_session_close(struct output_session *session, struct error *error)
{
    bool is_dark = output_session_close_lights(session, error);
    output_session_close_audio(session);
    set_playable(session, &(struct playable){0});
    return is_dark;
}
