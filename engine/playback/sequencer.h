/*
 * Decides which show plays, and where it is. It touches no hardware, and is told the time.
 *
 * When a show ends, the list's next follows at that very moment; with none left, the idle show
 * loops; with no idle show, all is dark.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H
#define CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_H

#include "engine/output/playhead.h"
#include "engine/playback/trigger.h"

struct sequencer {
    struct show_library *library;
    uint64_t random;
    size_t next; /* in the list; its length where that is not running */

    struct loaded_show *entry; /* NULL in the dark */
    struct playhead playhead;
    double brightness;

    bool is_led;        /* by another player, whose next show it waits a moment for */
    int64_t settled_us; /* when its haste has done its work; or NEVER */
};

/* In the dark. It shuffles the repertoire's list in place. */
struct sequencer sequencer_of(struct show_library *library, uint64_t seed);

/* False for a time that the present show does not have. */
bool sequencer_apply(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                     struct error *error);

/* Plays a show from a time within it. */
void sequencer_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                     int64_t now_us);

/* Does what is due, which the second says when there next is. */
void sequencer_tick(struct sequencer *sequencer, int64_t now_us);
int64_t sequencer_next_deadline_us(const struct sequencer *sequencer);

#endif
