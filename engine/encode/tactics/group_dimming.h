/*
 * The group dimming tactic: where channels rise and fall together, their levels stay constant and
 * one register scales them all. Setting it to zero gives the off phase of a locked blink.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_TACTICS_GROUP_DIMMING_H
#define CUELIGHT_ENGINE_ENCODE_TACTICS_GROUP_DIMMING_H

#include "engine/encode/tactics/switching.h"

struct group_dimming;

/* Allocates the tactic's working memory from `arena`. Returns NULL if memory runs out. */
struct group_dimming *group_dimming_new(struct arena *arena, size_t chip_count,
                                        struct switching *switching);

/* Discards the state carried over from the previous window. Call it after a seek. */
void group_dimming_restart(struct group_dimming *dimming, size_t chip_count);

void group_dimming_apply(struct group_dimming *dimming, struct plan *plan);

#endif
