/*
 * Fits an oversized frame to its bus by sending the most visible changes, and postponing the rest.
 * On a supply with "dim_to_limit", no light is left too bright, since others may rise meanwhile.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_FIT_H
#define CUELIGHT_ENGINE_ENCODE_FIT_H

#include "engine/encode/bus_packer.h"
#include "engine/encode/level_planner.h"

/* A frame on an addressed bus, whose level-only chips have their levels chosen but not committed.
 */
struct oversized_frame {
    const struct plan *plan;
    size_t index; /* in the plan's window */
    struct level_planner *levels;
    const struct chip_state *previous;
    struct chip_state *states;
    int64_t clocks; /* the bus time that it may take */
};

struct fitter {
    struct register_range ranges[MAX_ADDRESSED_DEVICES];
    uint16_t postponed[MAX_ADDRESSED_DEVICES]; /* the channels of each level-only chip */
    struct change {
        float visibility;
        uint8_t chip;
        uint64_t mask; /* of registers, or of a level-only chip's channels */
    } changes[MAX_ADDRESSED_DEVICES * VEC16_SIZE];
    size_t change_count;
};

/*
 * Packs as much of the frame as fits, and at least one change if it has any time. Sets
 * `fitter->postponed`, and the states of the level-only chips. The result is as for
 * `bus_packer_pack`.
 */
const struct frame_builder *fitter_pack(struct fitter *fitter, struct bus_packer *packer,
                                        const struct oversized_frame *frame,
                                        struct traffic *traffic);

/* Returns true if a level-only chip has a change that may not be postponed. */
bool level_chip_must_change(const struct level_chip *chip);

/* Returns the largest duty error of the registers that the plan's chips hold, in its frame `index`.
 */
double plan_error(const struct plan *plan, size_t index);

#endif
