/* Receives E1.31. The slots of consecutive universes are the levels of a rig's fixtures, in order.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_LIVE_INPUT_H
#define CUELIGHT_ENGINE_CONTROL_LIVE_INPUT_H

#include "base/log.h"
#include "base/poll_set.h"
#include "engine/rig/rig.h"

struct live_settings {
    struct sockaddr_in address;
    unsigned first_universe, slots_per_universe;
    const struct log_sink *log_sink;
};

struct live_input;

/* Returns NULL and sets `error` on failure. The rig must outlive the input. */
struct live_input *live_input_open(const struct rig *rig, const struct live_settings *settings,
                                   struct error *error);

/*
 * Waits briefly for packets. If a level has changed, it returns a level for each channel of each
 * fixture, valid until the next call; otherwise NULL.
 */
const uint8_t *live_input_wait(struct live_input *input);

/* Accepts NULL. */
void live_input_close(struct live_input *input);

#endif
