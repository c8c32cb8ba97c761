/*
 * Broadcast: one message to a group address, for chips that take the same bytes. Chips that
 * wanted something else can be corrected afterwards, unseen, since nothing shows before the STOP.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BROADCAST_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BROADCAST_H

#include "engine/encode/plan/frame_builder.h"

enum { MAX_CALL_GROUPS = 32 };

/* Chips with one register map that answer one address. */
struct call_group {
    uint8_t address;
    uint64_t members; /* by place on the bus */
};

struct call_groups {
    struct call_group items[MAX_CALL_GROUPS];
    size_t count;
};

enum broadcast_rule {
    BROADCAST_WITH_CORRECTIONS,
    BROADCAST_HARMLESS, /* it puts no register wrong that was right */
    BROADCAST_COMPLETE, /* each chip is then finished or untouched, so a STOP may follow */
};

/* Adds broadcasts while any pays. Returns whether one of them needs a correction. */
bool broadcast_add(struct frame_builder *builder, const struct call_groups *groups,
                   enum broadcast_rule rule);

#endif
