#include "engine/control/leader.h"

/* The intervals follow Falcon Player's: every 4th frame at first, and then every 10th. */
enum {
    REPEAT_COUNT = 3,
    QUICK_POSITIONS = 8,
    QUICK_US = 20000,
    EARLY_US = 80000,
    STEADY_US = 200000
};

static void send_packet(const struct leader *leader, enum sync_action action, int64_t time_us,
                        int times)
{
    struct sync_packet packet = {
        action, (uint32_t)frame_showing(leader->entry->playable.show->rate, time_us),
        (float)((double)time_us / 1e6), format_text("%s.fseq", leader->entry->name)};
    while (times-- > 0) {
        leader->send(leader->context, &packet);
    }
}

/* A start implicitly ends the previous show, so no stop is sent between shows. */
static void announce(struct leader *leader, const struct loaded_show *entry)
{
    if (!entry) {
        send_packet(leader, SYNC_STOP, 0, REPEAT_COUNT);
    }
    leader->entry = entry;
    if (entry) {
        send_packet(leader, SYNC_OPEN, 0, 1);
        send_packet(leader, SYNC_START, 0, 1);
    }
}

/* While paused, it keeps sending the same position. */
int64_t leader_tick(struct leader *leader, const struct loaded_show *entry,
                    struct playhead playhead, int64_t now_us)
{
    playhead_advance(&playhead, now_us);
    bool has_changed = playhead.jumps != leader->last_sent.jumps ||
                       playhead.laps != leader->last_sent.laps ||
                       playhead.playing != leader->last_sent.playing;
    if (entry != leader->entry) {
        announce(leader, entry);
    }
    if (!entry) {
        return NEVER;
    }
    if (has_changed || now_us >= leader->due_us) {
        send_packet(leader, SYNC_POSITION, MAX(0, playhead.time_us),
                    has_changed ? REPEAT_COUNT : 1);
        leader->last_sent = playhead;
        leader->positions = has_changed ? 0 : MIN(leader->positions + 1, QUICK_POSITIONS);
        leader->due_us = now_us + (leader->positions < 2                 ? QUICK_US
                                   : leader->positions < QUICK_POSITIONS ? EARLY_US
                                                                         : STEADY_US);
    }
    int64_t end_us = playhead_end_us(&playhead);
    return MIN(leader->due_us, end_us);
}
