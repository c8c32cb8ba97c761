/* Finds the open buses that share a wire, by the rig or by what Linux says of their adapters. */
#ifndef CUELIGHT_ENGINE_OUTPUT_WIRE_FINDER_H
#define CUELIGHT_ENGINE_OUTPUT_WIRE_FINDER_H

#include "engine/output/link.h"

/*
 * Puts such links on a `shared_wire`, before any is set up, and logs those that the rig does not
 * declare. Returns false and sets `error` if they cannot share it, or memory runs out.
 */
bool links_share_wires(struct link *const *links, size_t count, struct error *error);

#endif
