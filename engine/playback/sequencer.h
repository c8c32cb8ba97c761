/*
 * Decides which show plays, and tracks its position and the layers over it. It uses no hardware,
 * and the caller passes the time.
 *
 * When a show ends, the next one in the list starts without a gap. After the last, the idle show
 * loops. If there is no idle show, nothing plays.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H
#define CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H

#include "engine/output/playhead.h"
#include "engine/playback/layer_stack.h"
#include "engine/playback/show_library.h"

struct sequencer {
    struct show_library *library;
    const struct log_sink *log_sink;
    uint64_t random;
    size_t next; /* index of the next show in the list; the list's length if it is not playing */

    struct loaded_show *entry; /* NULL if nothing is playing */
    struct playhead playhead;
    double brightness, volume;
    struct layer_stack layers;
    const struct loaded_show *last_entry; /* whose rig "set" refers to */
    int64_t checked_lap; /* the loop in which the idle show's files were last looked at */
    int64_t retry_us;    /* when to try again the shows that could not be opened, or NEVER */

    /* What an "interrupt" goes back to. */
    struct {
        bool is_active;
        struct loaded_show *entry; /* NULL for the dark */
        struct playhead playhead;
    } interrupted;

    /* Follows a leader, and so waits briefly for it at the end of a show. */
    bool is_following;
    int64_t slew_end_us; /* when to reset the playhead's rate offset, or NEVER */
};

/* Returns a stopped sequencer. `library` must outlive it; shuffling reorders its list in place. */
struct sequencer sequencer_of(struct show_library *library, uint64_t seed,
                              const struct log_sink *log_sink);

/* Releases the layers. */
void sequencer_free(struct sequencer *sequencer);

/* Applies a trigger. Fails if it names nothing that can be played, or for an invalid seek. */
bool sequencer_apply(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                     struct error *error);

/* Starts `entry` at position `time_us`. A NULL or broken entry stops the show. */
void sequencer_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                     int64_t now_us);

/* Goes on without the current show, whose devices cannot be opened. A list tries it again later. */
void sequencer_skip(struct sequencer *sequencer, int64_t now_us);

/* Returns the playhead or, with no show, one that is paused on the blackout frame of `last_show`.
 */
struct playhead sequencer_playhead(const struct sequencer *sequencer, const struct show *last_show);

/*
 * Returns the show that is expected to start when the current one ends, and sets its playhead but
 * for the clock time. Returns NULL if there is none.
 */
const struct show *sequencer_peek(const struct sequencer *sequencer, struct playhead *playhead);

/* Returns what a layer would be started on. */
struct base_show sequencer_base(const struct sequencer *sequencer);

/* Runs the events that are due. `sequencer_next_deadline_us` says when to call again. */
void sequencer_tick(struct sequencer *sequencer, int64_t now_us);

/* Returns the time of the next event, or NEVER. */
int64_t sequencer_next_deadline_us(const struct sequencer *sequencer);

/* Returns true if a show will start by itself once its devices can be opened. */
bool sequencer_awaits_devices(const struct sequencer *sequencer);

#endif
