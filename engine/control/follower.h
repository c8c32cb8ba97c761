/*
 * Synchronises a sequencer to another player's MultiSync packets. It corrects a small error by
 * adjusting the playback rate, and a large one by seeking. If the packets stop, the show plays on.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_FOLLOWER_H
#define CUELIGHT_ENGINE_CONTROL_FOLLOWER_H

#include "engine/control/multisync.h"
#include "engine/playback/sequencer.h"

/* Initialise to zero. */
struct follower {
    int64_t position_us, position_since_us; /* the last position received, and since when */
    int64_t received_us;
    bool has_paused;
};

/* Applies a packet. Returns false if it names a show that is not in the library. */
bool follower_receive(struct follower *follower, struct sequencer *sequencer,
                      const struct sync_packet *packet, int64_t now_us);

/* Resumes a paused show if the leader has stopped sending. */
void follower_tick(struct follower *follower, struct sequencer *sequencer, int64_t now_us);

#endif
