/*
 * Finds the passages of a stream in which many lights flash rapidly; see flash_detector.h. It reads
 * the chip models, so it sees the blinks and breaths that the chips run by themselves. A light is a
 * pixel, and flashes if any of its colours does.
 */
#ifndef CUELIGHT_ENGINE_FLASH_FLASH_CHECK_H
#define CUELIGHT_ENGINE_FLASH_FLASH_CHECK_H

#include <stdatomic.h>

#include "engine/stream/stream.h"

#define FLASH_MIN_FRACTION 0.25 /* of the rig's lights */

struct flash_passage {
    int64_t first_frame, end_frame;
    double max_fraction; /* of the rig's lights */
};

struct flash_report {
    ARRAY_OF(struct flash_passage) passages; /* in order, and at least a second apart */
};

/*
 * Fills `report`, which must be zeroed, from a stream whose buses are all compiled. The caller
 * frees its passages, even after a failure. It fails once another thread sets the optional
 * `cancel`.
 */
bool flash_check(const struct stream *stream, const atomic_bool *cancel,
                 struct flash_report *report, struct error *error);

#endif
