#include "engine/control/follower.h"

#include <math.h>

#define SETTLING_US 400000.0
#define GREATEST_HASTE 0.1

enum { LARGEST_GLIDE_US = 500000, STANDSTILL_US = 15000, SILENCE_US = 2000000 };

static void lead_to(struct conductor *conductor, struct act *act, int64_t time_us, int64_t now_us)
{
    conductor_start(conductor, act, time_us, now_us);
    conductor->is_led = true;
}

static void keep_up(struct conductor *conductor, struct act *act, int64_t time_us, int64_t now_us)
{
    struct playhead present = conductor->playhead;
    playhead_advance(&present, now_us);
    double error_us = (double)(time_us - present.time_us);
    if (act != conductor->act || !conductor->is_led || !present.playing ||
        fabs(error_us) > LARGEST_GLIDE_US) {
        lead_to(conductor, act, time_us, now_us);
    } else if (error_us != 0) {
        double haste = fmax(-GREATEST_HASTE, fmin(error_us / SETTLING_US, GREATEST_HASTE));
        playhead_set_haste(&conductor->playhead, haste, now_us);
        conductor->settled_us = now_us + llround(error_us / haste);
    }
}

/* The protocol has no pause, but a paused leader says one position again and again. */
static bool stands_still(struct follower *follower, const struct sync_packet *packet,
                         int64_t time_us, int64_t now_us)
{
    if (packet->action != SYNC_POSITION || time_us != follower->position_us) {
        follower->position_us = packet->action == SYNC_POSITION ? time_us : -1;
        follower->position_since_us = now_us;
    }
    return now_us - follower->position_since_us >= STANDSTILL_US &&
           now_us - follower->heard_us < SILENCE_US;
}

bool follower_hear(struct follower *follower, struct conductor *conductor,
                   const struct sync_packet *packet, int64_t now_us)
{
    struct act *act = repertoire_find(conductor->repertoire, packet->file.text);
    struct error unused;
    if (packet->action == SYNC_BLANK || packet->action == SYNC_STOP) {
        if (conductor->is_led && (act == conductor->act || packet->action == SYNC_BLANK)) {
            conductor_obey(conductor, &(struct trigger){.kind = TRIGGER_IDLE}, now_us, &unused);
        }
        return true;
    }
    if (!act) {
        return false;
    }
    int64_t time_us = packet->seconds > 1e-4F ? llround(packet->seconds * 1e6)
                                              : frame_time_us(act->show->rate, packet->frame);
    bool was_paused = follower->has_paused && conductor->is_led && act == conductor->act;
    follower->has_paused = stands_still(follower, packet, time_us, now_us);
    follower->heard_us = now_us;
    if (time_us < act->show->duration_us && !follower->has_paused) {
        keep_up(conductor, act, time_us, now_us);
    } else if (time_us < act->show->duration_us && !was_paused) {
        lead_to(conductor, act, time_us, now_us);
        conductor->playhead.playing = false;
    }
    return true;
}

void follower_turn(struct follower *follower, struct conductor *conductor, int64_t now_us)
{
    struct error unused;
    if (follower->has_paused && conductor->is_led && now_us - follower->heard_us >= SILENCE_US) {
        follower->has_paused = false;
        conductor_obey(conductor, &(struct trigger){.kind = TRIGGER_RESUME}, now_us, &unused);
    }
}
