/*
 * Finds what a blinker saves on one chip, by planning the chip with it and without it. That is a
 * net figure: without the blinker, the other tactics may send the blink cheaply, and the group
 * dimmer is free for fades.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_PRICER_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_BLINK_PRICER_H

#include "engine/encode/tactics/allocation_scope.h"
#include "engine/encode/tactics/blinkers.h"

struct blink_pricer;

/* Allocates a pricer from `arena`. Returns NULL if memory runs out. The scope must outlive it. */
struct blink_pricer *blink_pricer_new(struct arena *arena, const struct allocation_scope *scope);

/* Selects the device, which must have a blinker, for the calls below. */
void blink_pricer_select(struct blink_pricer *pricer, const struct device *device);

/* Returns true if the selected chip may need its group dimmer to meet its tolerance. */
bool blink_pricer_reserves_group(const struct blink_pricer *pricer);

/*
 * Returns BLINK_ON_CHIP if the blinker can run the blink, and otherwise the reason. A long blink's
 * result may come from samples; with `is_quick`, from no more frames than the scope has.
 */
enum blink_verdict blink_pricer_check(struct blink_pricer *pricer,
                                      const struct blink_allocation *blink, bool is_quick);

/*
 * Returns the bytes saved by running these blinks on one blinker. They must have the same settings,
 * and be sorted by first frame. A long blink is sampled. The result does not depend on the scope's
 * frames, so that every window makes the same decision.
 */
int64_t blink_pricer_saving(struct blink_pricer *pricer, const struct blink_allocation *blinks,
                            size_t count);

#endif
