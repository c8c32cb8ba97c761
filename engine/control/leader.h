/* Tells other players what a conductor plays. A change is said several times, since any packet may
 * be lost. */
#ifndef CUELIGHT_ENGINE_CONTROL_LEADER_H
#define CUELIGHT_ENGINE_CONTROL_LEADER_H

#include "engine/control/multisync.h"
#include "engine/playback/conductor.h"

/* Start with the first two set. */
struct leader {
    void (*send)(void *context, const struct sync_packet *packet);
    void *context;

    const struct act *act;
    struct playhead told; /* as of the last change */
    unsigned positions;   /* since then */
    int64_t due_us;
};

/* Returns when to call again. With no act, the followers are stopped. */
int64_t leader_turn(struct leader *leader, const struct act *act, struct playhead playhead,
                    int64_t now_us);

#endif
