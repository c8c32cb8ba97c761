#include "engine/playback/venue.h"

#include "engine/rig/rig_match.h"

bool venue_open(struct venue *venue, const struct act *act, struct error *error)
{
    venue->player = player_open(act->stream, venue->connect, error);
    venue->loaded = act;
    return venue->player != NULL;
}

static bool close_player(struct venue *venue, struct error *error)
{
    bool is_dark = !venue->player || player_stop(venue->player, error);
    if (venue->player) {
        player_tell_news(venue->player, venue->listener);
    }
    player_free(venue->player);
    venue->player = NULL;
    return is_dark;
}

bool venue_close(struct venue *venue, struct error *error)
{
    bool is_dark = close_player(venue, error);
    soundtrack_close(venue->soundtrack);
    venue->soundtrack = NULL;
    return is_dark;
}

static bool change_rig(struct venue *venue, struct conductor *conductor, int64_t now_us,
                       struct error *error)
{
    const struct act *before = venue->loaded;
    if (!close_player(venue, error)) {
        listener_tell(venue->listener, "%s", error->message);
    }
    if (venue_open(venue, conductor->act, error)) {
        return true;
    }
    listener_tell(venue->listener, "\"%s\" is skipped from now on: %s", conductor->act->name,
                  error->message);
    conductor->act->is_broken = true;
    return venue_open(venue, before, error) &&
           conductor_obey(conductor, &(struct trigger){.kind = TRIGGER_NEXT}, now_us, error);
}

static bool change_show(struct venue *venue, struct conductor *conductor, int64_t now_us,
                        struct error *error)
{
    if (!rigs_are_wired_alike(&venue->loaded->show->rig, &conductor->act->show->rig)) {
        return change_rig(venue, conductor, now_us, error);
    }
    venue->loaded = conductor->act;
    return player_switch(venue->player, conductor->act->stream, &conductor->playhead, error);
}

static void move_lights(struct venue *venue, const struct conductor *conductor)
{
    struct playhead dark = playhead_of(venue->loaded->show, venue->loaded->show->duration_us, 0);
    dark.playing = false;
    dark.jumps = conductor->playhead.jumps;
    player_follow(venue->player, conductor->act ? &conductor->playhead : &dark);
}

/* The lights go first, since a sound output is slow to open. They wait for it at their first
 * frame. */
static void change_sound(struct venue *venue, struct conductor *conductor)
{
    struct sound_settings settings = conductor->act
                                         ? sound_settings_of(conductor->act->show, &venue->sound)
                                         : (struct sound_settings){0};
    soundtrack_close(venue->soundtrack);
    venue->soundtrack = soundtrack_open(&settings, venue->listener);
    venue->sounding = conductor->act;
}

bool venue_turn(struct venue *venue, struct conductor *conductor, int64_t now_us,
                struct error *error)
{
    while (conductor->act && conductor->act != venue->loaded) {
        if (!change_show(venue, conductor, now_us, error)) {
            return false;
        }
    }
    if (conductor->act != venue->sounding) {
        move_lights(venue, conductor);
        change_sound(venue, conductor);
    }
    soundtrack_lead(venue->soundtrack, &conductor->playhead, venue->listener);
    move_lights(venue, conductor);
    player_tell_news(venue->player, venue->listener);
    return !player_status(venue->player).failed || player_stop(venue->player, error);
}
