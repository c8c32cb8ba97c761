/*
 * Fits an oversized frame to its bus by sending the most visible changes, and postponing the rest.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_FIT_H
#define CUELIGHT_ENGINE_ENCODE_FIT_H

#include "engine/encode/register_packer.h"

struct fitter {
    struct register_range ranges[MAX_ADDRESSED_DEVICES];
    struct change {
        float visibility;
        uint8_t chip;
        uint32_t registers;
    } changes[MAX_ADDRESSED_DEVICES * VEC16_SIZE];
    size_t change_count;
};

/*
 * Packs as much of the window's frame `index` as fits in `clocks`, and at least one change if
 * `clocks` is positive. Sets `error` to the largest remaining duty error. `packer` owns the result.
 */
const struct frame_builder *fitter_pack(struct fitter *fitter, struct register_packer *packer,
                                        const struct plan *plan, size_t index, int64_t clocks,
                                        double *error);

#endif
