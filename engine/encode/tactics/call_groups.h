/*
 * Gives out the group addresses. All Call goes to all chips with one register map. The Sub Calls
 * go to the sets of chips that a survey of the whole show found taking the same bytes.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_CALL_GROUPS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_CALL_GROUPS_H

#include "engine/encode/plan/tactic.h"
#include "engine/encode/tactics/broadcast.h"

enum { SURVEY_SLOTS = 4096 };

/* A zeroed survey is empty. */
struct survey {
    struct shared_traffic {
        uint64_t members;
        uint64_t bytes; /* that each of them took, when they alone took the same */
    } slots[SURVEY_SLOTS];
    size_t count;
};

/* Takes a frame before any broadcast. */
void survey_add(struct survey *survey, const struct frame_builder *builder);

/* Notes that these chips, and no others, took the same bytes. */
void survey_note(struct survey *survey, uint64_t members, unsigned bytes);

/* NULL where no group lies within these chips. */
const struct call_group *call_groups_largest_within(const struct call_groups *groups,
                                                    uint64_t members);

static inline bool bus_may_broadcast(const struct bus *bus, unsigned tactics)
{
    return tactic_in(tactics, TACTIC_BROADCAST) && bus_has_addresses((enum bus_type)bus->type);
}

void call_groups_add_all_calls(struct call_groups *groups, const struct bus *bus);

/* Uses the survey up. Returns the bytes that the new groups should save. */
uint64_t call_groups_add_sub_calls(struct call_groups *groups, const struct bus *bus,
                                   struct survey *survey);

/* Gives each chip the addresses of its groups. */
void call_groups_program(const struct call_groups *groups, struct bus_setup *setup);

/* The reverse: the groups that a set-up has programmed, in the order in which they were added. */
struct call_groups call_groups_of(const struct bus_setup *setup);

#endif
