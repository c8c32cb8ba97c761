/*
 * The broadcast tactic: one message to a group address serves all chips that need the same bytes. A
 * chip that needs other values can be corrected afterwards, since the outputs change only at the
 * STOP.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BROADCAST_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BROADCAST_H

#include "engine/encode/plan/frame_builder.h"

enum { MAX_CALL_GROUPS = 32 };

/* A set of chips with the same register map that respond to one group address. */
struct call_group {
    uint8_t address;
    uint64_t members; /* bit mask of the chips' indices on the bus */
};

struct call_groups {
    struct call_group items[MAX_CALL_GROUPS];
    size_t count;
};

enum broadcast_rule {
    BROADCAST_WITH_CORRECTIONS,
    BROADCAST_HARMLESS, /* no correct register may be made wrong */
    BROADCAST_COMPLETE, /* each chip must end up complete or unchanged, so a STOP may follow */
};

/* Adds broadcasts for as long as one saves bytes. Returns true if any needs a correction. */
bool broadcast_add(struct frame_builder *builder, const struct call_groups *groups,
                   enum broadcast_rule rule);

#endif
