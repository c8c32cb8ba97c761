/* Turns one frame's wishes into the cheapest traffic that it can find. */
#ifndef CUELIGHT_ENGINE_ENCODE_REGISTER_PACKER_H
#define CUELIGHT_ENGINE_ENCODE_REGISTER_PACKER_H

#include "engine/encode/plan/plan.h"
#include "engine/encode/tactics/call_groups.h"

/* Start with the first three fields set. */
struct register_packer {
    struct bus_rules rules;
    const struct call_groups *groups;
    struct survey *survey; /* or NULL */

    size_t other_messages; /* that share the next frame's STOP */

    struct frame_builder builders[2];
    int64_t saved[TACTIC_COUNT]; /* in the last frame */
};

/*
 * `ranges` has one for each chip of the plan. The draft has the traffic and each chip's registers
 * after it, and lasts until the next call. The plan is not changed.
 */
const struct frame_builder *register_packer_pack(struct register_packer *packer,
                                                 const struct plan *plan,
                                                 const struct register_range *const *ranges);

void register_packer_free(struct register_packer *packer);

#endif
