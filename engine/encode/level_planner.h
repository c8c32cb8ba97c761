/*
 * Chooses the states of level-only chips. A level is updated only when it is no longer within the
 * margin around the wanted duty.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_LEVEL_PLANNER_H
#define CUELIGHT_ENGINE_ENCODE_LEVEL_PLANNER_H

#include "engine/encode/encoder_settings.h"

struct level_planner;

/*
 * Returns a planner to release with `level_planner_free`, or NULL if memory runs out. The settings
 * must outlive it.
 */
struct level_planner *level_planner_new(const struct encoder_settings *settings);
void level_planner_free(struct level_planner *planner);

/* Restarts from the given states. Here and below, `states` covers the whole bus. */
void level_planner_start(struct level_planner *planner, struct channel_source *source,
                         const struct chip_state *states);

/* Reads the duties of a frame. Returns true if any level must change. */
bool level_planner_read(struct level_planner *planner, int64_t frame);

/* Applies the changes of the frame last read to `states`. */
void level_planner_apply(struct level_planner *planner, struct chip_state *states);

/* Returns the largest duty error if those changes are not applied. */
double level_planner_error(const struct level_planner *planner);

/*
 * Adds the frame last read to the baselines. Returns its best delta in bytes, or -1 if memory runs
 * out.
 */
int64_t level_planner_count_baselines(struct level_planner *planner, struct baselines *baselines);

#endif
