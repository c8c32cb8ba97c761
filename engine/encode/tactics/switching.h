/*
 * The switching tactic: one selector register switches four channels off, fully on, or back to
 * their levels, and the level registers keep their values meanwhile. That suits chases and blinks.
 *
 * A channel that is switched off or fully on is "parked". Whether parking saves bytes depends on
 * what the channel does next, so a beam search follows the few cheapest paths through the frames,
 * and the cheapest at the end is used.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_SWITCHING_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_SWITCHING_H

#include "engine/encode/plan/plan.h"

struct switching;

/* Allocates the tactic's working memory from `arena`. Returns NULL if memory runs out. */
struct switching *switching_new(struct arena *arena);

void switching_apply(struct switching *switching, struct plan *plan);

/*
 * Rewrites the ranges of `frame_run` and returns true, if switching improves them. Call
 * `frame_run_choose_values` first.
 */
bool switching_improve(struct switching *switching, const struct frame_run *frame_run,
                       const struct chip_layout *layout, bool ease_peaks);

#endif
