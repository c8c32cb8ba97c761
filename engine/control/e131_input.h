/*
 * Receives E1.31 as the layer "e131". The slots of consecutive universes are the levels of a
 * target's channels, in order. The layer is there while any source is sending.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_E131_INPUT_H
#define CUELIGHT_ENGINE_CONTROL_E131_INPUT_H

#include "base/poll_set.h"
#include "engine/control/dispatcher.h"

enum { MAX_E131_UNIVERSES = 256 };

struct e131_input;

/* The settings and `poll_set` must outlive the input. Returns NULL and sets `error` on failure. */
struct e131_input *e131_input_open(const struct e131_settings *settings, struct sockaddr_in address,
                                   struct poll_set *poll_set, const struct dispatcher *dispatcher,
                                   struct error *error);

/* These accept NULL. */
void e131_input_close(struct e131_input *input);
void e131_input_read(struct e131_input *input, struct dispatcher *dispatcher);
uint64_t e131_input_overflows(const struct e131_input *input);

#endif
