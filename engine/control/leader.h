/* Tells other players what a conductor plays. A change is said several times, since any packet may
 * be lost. */
#ifndef CUELIGHT_ENGINE_CONTROL_LEADER_H
#define CUELIGHT_ENGINE_CONTROL_LEADER_H

#include "engine/control/multisync.h"
#include "engine/playback/sequencer.h"

/* Start with the first two set. */
struct leader {
    void (*send)(void *context, const struct sync_packet *packet);
    void *context;

    const struct loaded_show *entry;
    struct playhead told; /* as of the last change */
    unsigned positions;   /* since then */
    int64_t due_us;
};

/* Returns when to call again. With no act, the followers are stopped. */
int64_t leader_tick(struct leader *leader, const struct loaded_show *entry,
                    struct playhead playhead, int64_t now_us);

#endif
