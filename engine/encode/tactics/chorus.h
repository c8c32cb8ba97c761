/*
 * Finds the channels of a chip that rise and fall together: each is a constant times one envelope,
 * or dark. It goes by the duties alone, so it finds a master fade, a fade to black, a locked blink,
 * and the same in a recording.
 *
 * A chorus is only a guess at what will pay. The light is right whatever it holds.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_CHORUS_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_CHORUS_H

#include "engine/encode/plan/plan.h"

enum { MOST_CHORUSES = 256 };

struct chorus {
    uint16_t first, end; /* within the window */
    uint16_t channels;
    float constants[LANE_COUNT]; /* 0 for a channel that stays dark */
};

/* They may overlap. */
struct choruses {
    struct chorus items[MOST_CHORUSES];
    size_t count;
};

void choruses_find(struct choruses *choruses, const struct plan *plan,
                   const struct chip_plan *chip);

/* The envelope in one of the chorus's frames. */
float chorus_height(const struct chorus *chorus, const struct duties *duties);

#endif
