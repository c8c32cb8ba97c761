/*
 * Sends MultiSync packets that tell other players what a sequencer is playing. Each change is sent
 * several times, since any packet may be lost.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_LEADER_H
#define CUELIGHT_ENGINE_CONTROL_LEADER_H

#include "engine/control/multisync.h"
#include "engine/playback/sequencer.h"

/* Initialise with only `send` and `context` set. */
struct leader {
    void (*send)(void *context, const struct sync_packet *packet);
    void *context;

    const struct loaded_show *entry;
    struct playhead last_sent; /* the playhead as last sent */
    unsigned positions;        /* position packets sent since the last change */
    int64_t due_us;
};

/*
 * Sends any packets that are due, and returns when to call again. A NULL `entry` stops followers.
 */
int64_t leader_tick(struct leader *leader, const struct loaded_show *entry,
                    struct playhead playhead, int64_t now_us);

#endif
