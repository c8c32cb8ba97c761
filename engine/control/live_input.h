/* E1.31 in, to a rig's chips. The slots of consecutive universes go through the fixtures in order,
 * as levels. */
#ifndef CUELIGHT_ENGINE_CONTROL_LIVE_INPUT_H
#define CUELIGHT_ENGINE_CONTROL_LIVE_INPUT_H

#include "base/poll_set.h"
#include "engine/output/player.h"

struct live_settings {
    struct sockaddr_in address;
    unsigned first_universe, slots_each;
    const struct log_sink *log_sink;
};

struct live_input;

/* The stream gives the set-ups, and must outlive it. NULL on failure. */
struct live_input *live_input_open(const struct stream *stream,
                                   const struct live_settings *settings, struct error *error);

/* Waits a moment for packets, and gives the player what has changed. */
void live_input_tick(struct live_input *input, struct player *player);

/* Takes NULL. */
void live_input_close(struct live_input *input);

#endif
