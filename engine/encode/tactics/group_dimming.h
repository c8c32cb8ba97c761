/*
 * Group dimming: where channels rise and fall together, their levels stand still and one register
 * scales them all. At zero, it is the gate of a locked blink.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_GROUP_DIMMING_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_GROUP_DIMMING_H

#include "engine/encode/tactics/switching.h"

struct group_dimming;

/* Its working memory, from the arena; NULL when there is none. */
struct group_dimming *group_dimming_new(struct arena *arena, size_t chip_count,
                                        struct switching *switching);

/* Forgets the last window, since the next does not follow it. */
void group_dimming_restart(struct group_dimming *dimming, size_t chip_count);

void group_dimming_apply(struct group_dimming *dimming, struct plan *plan);

#endif
