#include "engine/control/follower.h"

#include <math.h>

#define SETTLING_US 400000.0
#define MAX_RATE_OFFSET 0.1

enum { MAX_SLEW_US = 500000, PAUSE_DETECT_US = 15000, LEADER_TIMEOUT_US = 2000000 };

static void seek_to_leader(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                           int64_t now_us)
{
    sequencer_start(sequencer, entry, time_us, now_us);
    sequencer->is_following = true;
}

static void synchronise(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                        int64_t now_us)
{
    struct playhead current = sequencer->playhead;
    playhead_advance(&current, now_us);
    double error_us = (double)(time_us - current.time_us);
    if (entry != sequencer->entry || !sequencer->is_following || !current.playing ||
        fabs(error_us) > MAX_SLEW_US) {
        seek_to_leader(sequencer, entry, time_us, now_us);
    } else if (error_us != 0) {
        double rate_offset = fmax(-MAX_RATE_OFFSET, fmin(error_us / SETTLING_US, MAX_RATE_OFFSET));
        playhead_set_rate_offset(&sequencer->playhead, rate_offset, now_us);
        sequencer->slew_end_us = now_us + llround(error_us / rate_offset);
    }
}

/* The protocol has no pause message, but a paused leader repeats the same position. */
static bool is_leader_paused(struct follower *follower, const struct sync_packet *packet,
                             int64_t time_us, int64_t now_us)
{
    if (packet->action != SYNC_POSITION || time_us != follower->position_us) {
        follower->position_us = packet->action == SYNC_POSITION ? time_us : -1;
        follower->position_since_us = now_us;
    }
    return now_us - follower->position_since_us >= PAUSE_DETECT_US &&
           now_us - follower->received_us < LEADER_TIMEOUT_US;
}

bool follower_receive(struct follower *follower, struct sequencer *sequencer,
                      const struct sync_packet *packet, int64_t now_us)
{
    struct error unused;
    struct loaded_show *entry = show_library_find(sequencer->library, packet->file.text, &unused);
    if (packet->action == SYNC_BLANK || packet->action == SYNC_STOP) {
        if (sequencer->is_following &&
            (entry == sequencer->entry || packet->action == SYNC_BLANK)) {
            sequencer_apply(sequencer, &(struct trigger){.kind = TRIGGER_IDLE}, now_us, &unused);
        }
        return true;
    }
    if (entry && entry != sequencer->entry && now_us >= entry->retry_us) {
        show_library_refresh(sequencer->library, entry, sequencer->log_sink);
        entry->retry_us = entry->playable.show ? 0 : now_us + LEADER_TIMEOUT_US;
    }
    if (!entry || !entry->playable.show || now_us < entry->retry_us) {
        return entry != NULL;
    }
    int64_t time_us = packet->seconds > 1e-4F
                          ? llround(packet->seconds * 1e6)
                          : frame_time_us(entry->playable.show->rate, packet->frame);
    bool was_paused = follower->has_paused && sequencer->is_following && entry == sequencer->entry;
    follower->has_paused = is_leader_paused(follower, packet, time_us, now_us);
    follower->received_us = now_us;
    if (time_us < entry->playable.show->duration_us && !follower->has_paused) {
        synchronise(sequencer, entry, time_us, now_us);
    } else if (time_us < entry->playable.show->duration_us && !was_paused) {
        seek_to_leader(sequencer, entry, time_us, now_us);
        sequencer->playhead.playing = false;
    }
    return true;
}

void follower_tick(struct follower *follower, struct sequencer *sequencer, int64_t now_us)
{
    struct error unused;
    if (follower->has_paused && sequencer->is_following &&
        now_us - follower->received_us >= LEADER_TIMEOUT_US) {
        follower->has_paused = false;
        sequencer_apply(sequencer, &(struct trigger){.kind = TRIGGER_RESUME}, now_us, &unused);
    }
}
