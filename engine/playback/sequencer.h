/*
 * Decides which show plays, and tracks its position. It uses no hardware and no clock: the caller
 * passes the time.
 *
 * When a show ends, the next one in the list starts without a gap. After the last, the idle show
 * loops. If there is no idle show, nothing plays.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H
#define CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H

#include "engine/output/playhead.h"
#include "engine/playback/trigger.h"

struct sequencer {
    struct show_library *library;
    uint64_t random;
    size_t next; /* index of the next show in the list; the list's length if it is not playing */

    struct loaded_show *entry; /* NULL if nothing is playing */
    struct playhead playhead;
    double brightness;

    /* Follows a leader, and so waits briefly for it at the end of a show. */
    bool is_following;
    int64_t slew_end_us; /* when to reset the playhead's rate offset, or NEVER */
};

/* Returns a stopped sequencer. `library` must outlive it; shuffling reorders its list in place. */
struct sequencer sequencer_of(struct show_library *library, uint64_t seed);

/* Applies a trigger. Fails for an invalid seek, or for a show whose devices cannot be opened. */
bool sequencer_apply(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                     struct error *error);

/* Starts `entry` at position `time_us`. A NULL or broken entry stops playback. */
void sequencer_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                     int64_t now_us);

/* Runs the events that are due. `sequencer_next_deadline_us` says when to call again. */
void sequencer_tick(struct sequencer *sequencer, int64_t now_us);

/* Returns the time of the next event, or NEVER. */
int64_t sequencer_next_deadline_us(const struct sequencer *sequencer);

#endif
