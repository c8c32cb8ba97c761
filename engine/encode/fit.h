/* Fits a frame that is too large for its bus: the most visible changes go first, and the rest
 * wait. */
#ifndef CUELIGHT_ENGINE_ENCODE_FIT_H
#define CUELIGHT_ENGINE_ENCODE_FIT_H

#include "engine/encode/register_packer.h"

struct fitter {
    struct register_range ranges[MAX_ADDRESSED_DEVICES];
    struct change {
        float visibility;
        uint8_t chip;
        uint32_t registers;
    } changes[MAX_ADDRESSED_DEVICES * LANE_COUNT];
    size_t change_count;
};

/*
 * Packs as much of the window's frame `index` as goes into `clocks`, but at least one change
 * where there are any clocks at all. `error` is the worst difference in duty that remains.
 */
const struct frame_builder *fitter_pack(struct fitter *fitter, struct register_packer *packer,
                                        const struct plan *plan, size_t index, int64_t clocks,
                                        double *error);

#endif
