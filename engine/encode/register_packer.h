/* Turns one frame's register ranges into the cheapest traffic that it can find. */
#ifndef CUELIGHT_ENGINE_ENCODE_REGISTER_PACKER_H
#define CUELIGHT_ENGINE_ENCODE_REGISTER_PACKER_H

#include "engine/encode/plan/plan.h"
#include "engine/encode/tactics/call_groups.h"

/* Initialise the first three members, and zero the rest. */
struct register_packer {
    struct bus_rules rules;
    const struct call_groups *groups;
    struct survey *survey; /* or NULL */

    size_t other_messages; /* messages from elsewhere that share the next frame's STOP */

    struct frame_builder builders[2];
    int64_t saved[TACTIC_COUNT]; /* bytes saved in the last frame */
};

/*
 * Packs one frame, without changing the plan. `ranges` has an entry for each chip of the plan. The
 * result holds the traffic and each chip's registers after it. The packer owns it, and it is valid
 * until the next call.
 */
const struct frame_builder *register_packer_pack(struct register_packer *packer,
                                                 const struct plan *plan,
                                                 const struct register_range *const *ranges);

void register_packer_free(struct register_packer *packer);

#endif
