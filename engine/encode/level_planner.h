/*
 * Chooses the states of the chips that only hold levels. A level changes when it has left the
 * margin around the wanted duty.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_LEVEL_PLANNER_H
#define CUELIGHT_ENGINE_ENCODE_LEVEL_PLANNER_H

#include "engine/encode/encoder_settings.h"

struct level_planner;

/* Returns NULL when memory runs out. The settings must outlive the planner. */
struct level_planner *level_planner_new(const struct encoder_settings *settings);
void level_planner_free(struct level_planner *planner);

/* `states` is the whole bus's, here and below. */
void level_planner_start(struct level_planner *planner, struct channel_source *source,
                         const struct chip_state *states);

/* Reads the duties of a frame, and returns whether any level must change. */
bool level_planner_read(struct level_planner *planner, int64_t frame);

/* Makes those changes. */
void level_planner_apply(struct level_planner *planner, struct chip_state *states);

/* The largest error in duty while they are not made. */
double level_planner_error(const struct level_planner *planner);

/* Adds the frame that was read to the baselines. Returns its best delta, or -1 without memory. */
int64_t level_planner_count_baselines(struct level_planner *planner, struct baselines *baselines);

#endif
