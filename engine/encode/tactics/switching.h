/*
 * Switching: one selector register turns four channels off, fully on, or back to their levels,
 * and the levels keep their values meanwhile. That suits chases and blinks.
 *
 * Whether parking a channel pays depends on what it does next. So a beam search carries the few
 * cheapest histories through the frames, and the one that ends cheapest is used.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_SWITCHING_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_SWITCHING_H

#include "engine/encode/plan/plan.h"

struct switching;

/* Its working memory, from the arena; NULL when there is none. */
struct switching *switching_new(struct arena *arena);

void switching_apply(struct switching *switching, struct plan *plan);

/* Rewrites a stretch whose values are chosen, where that pays; it then returns true. */
bool switching_improve(struct switching *switching, const struct frame_run *frame_run,
                       const struct chip_layout *layout, bool ease_peaks);

#endif
