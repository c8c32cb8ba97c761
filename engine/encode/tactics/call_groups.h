/*
 * Assigns the group addresses. All Call covers all chips with the same register map. Sub Calls go
 * to the sets of chips that a survey of the show found to need the same bytes.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_CALL_GROUPS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_CALL_GROUPS_H

#include "engine/encode/plan/tactic.h"
#include "engine/encode/tactics/broadcast.h"

enum { SURVEY_SLOTS = 4096 };

/* A hash table of the sets of chips that needed the same bytes. A zeroed survey is empty. */
struct survey {
    struct shared_traffic {
        uint64_t members;
        uint64_t bytes; /* the bytes per chip that exactly this set had in common */
    } slots[SURVEY_SLOTS];
    size_t count;
};

/* Records a frame. Call it before adding any broadcast to the frame. */
void survey_add(struct survey *survey, const struct frame_builder *builder);

/* Records that exactly these chips needed the same `bytes` bytes. */
void survey_record(struct survey *survey, uint64_t members, unsigned bytes);

/* Returns the largest group that is a subset of `members`, or NULL if there is none. */
const struct call_group *call_groups_largest_within(const struct call_groups *groups,
                                                    uint64_t members);

static inline bool bus_may_broadcast(const struct bus *bus, unsigned tactics)
{
    return tactic_in(tactics, TACTIC_BROADCAST) && bus_has_addresses((enum bus_type)bus->type);
}

/* Adds an All Call group for each set of two or more compatible chips. */
void call_groups_add_all_calls(struct call_groups *groups, const struct bus *bus);

/*
 * Adds Sub Call groups, and returns the estimated bytes saved. The survey is unusable afterwards.
 */
uint64_t call_groups_add_sub_calls(struct call_groups *groups, const struct bus *bus,
                                   struct survey *survey);

/* Stores each chip's group addresses in `setup`. */
void call_groups_program(const struct call_groups *groups, struct bus_setup *setup);

/* Returns the groups that `setup` programs, in the order in which they were added. */
struct call_groups call_groups_of(const struct bus_setup *setup);

#endif
