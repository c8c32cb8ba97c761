/*
 * Finds the channels of a chip that rise and fall together: each is a constant times one envelope,
 * or dark. It goes by the duties alone, so it finds a master fade, a fade to black, a locked blink,
 * and the same in a recording.
 *
 * A chorus is only a guess at what will pay. The light is right whatever it holds.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_DIMMING_GROUP_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_DIMMING_GROUP_H

#include "engine/encode/plan/plan.h"

enum { MAX_DIMMING_GROUPS = 256 };

struct dimming_group {
    uint16_t first, end; /* within the window */
    uint16_t channels;
    float constants[LANE_COUNT]; /* 0 for a channel that stays dark */
};

/* They may overlap. */
struct dimming_groups {
    struct dimming_group items[MAX_DIMMING_GROUPS];
    size_t count;
};

void dimming_groups_find(struct dimming_groups *groups, const struct plan *plan,
                         const struct chip_plan *chip);

/* The envelope in one of the chorus's frames. */
float dimming_group_height(const struct dimming_group *group, const struct duties *duties);

#endif
