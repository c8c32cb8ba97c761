/*
 * Keeps a conductor with another player's MultiSync packets. It glides over a small error and jumps
 * over a large one. When the packets stop, the show plays on.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_FOLLOWER_H
#define CUELIGHT_ENGINE_CONTROL_FOLLOWER_H

#include "engine/control/multisync.h"
#include "engine/playback/sequencer.h"

/* Start it zeroed. */
struct follower {
    int64_t position_us, position_since_us; /* the last one heard */
    int64_t heard_us;
    bool has_paused;
};

/* False for a show that is not in the repertoire. */
bool follower_receive(struct follower *follower, struct sequencer *sequencer,
                      const struct sync_packet *packet, int64_t now_us);

/* Ends a pause whose leader has gone silent. */
void follower_tick(struct follower *follower, struct sequencer *sequencer, int64_t now_us);

#endif
