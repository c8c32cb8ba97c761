/*
 * Buses that share a wire, and so its time: those with the same "wire", and chains on one SPI
 * controller. A bus without devices shares none.
 */
#ifndef CUELIGHT_ENGINE_RIG_WIRES_H
#define CUELIGHT_ENGINE_RIG_WIRES_H

#include "engine/rig/rig.h"

/* Sets each bus's `first_on_wire` and `next_on_wire`. The devices must be linked. */
void rig_link_wires(struct rig *rig);

/* Checks that a bus can be on the same wire as the first one there. */
void bus_check_wire(const struct bus *bus, struct problems *problems);

/* Returns `bus "a"`, or `the wire of buses "a", "b" and 2 more`, for messages. */
struct short_string wire_label(const struct bus *bus);

#endif
