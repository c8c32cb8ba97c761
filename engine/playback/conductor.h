/*
 * Decides which show plays, and where it is. It touches no hardware, and is told the time.
 *
 * When a show ends, the list's next follows at that very moment; with none left, the idle show
 * loops; with no idle show, all is dark.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_CONDUCTOR_H
#define CUELIGHT_ENGINE_PLAYBACK_CONDUCTOR_H

#include "engine/output/playhead.h"
#include "engine/playback/trigger.h"

struct conductor {
    struct repertoire *repertoire;
    uint64_t random;
    size_t next; /* in the list; its length where that is not running */

    struct act *act; /* NULL in the dark */
    struct playhead playhead;
    double brightness;

    bool is_led;        /* by another player, whose next show it waits a moment for */
    int64_t settled_us; /* when its haste has done its work; or NEVER */
};

/* In the dark. It shuffles the repertoire's list in place. */
struct conductor conductor_of(struct repertoire *repertoire, uint64_t seed);

/* False for a time that the present show does not have. */
bool conductor_obey(struct conductor *conductor, const struct trigger *trigger, int64_t now_us,
                    struct error *error);

/* Plays a show from a time within it. */
void conductor_start(struct conductor *conductor, struct act *act, int64_t time_us, int64_t now_us);

/* Does what is due, which the second says when there next is. */
void conductor_turn(struct conductor *conductor, int64_t now_us);
int64_t conductor_due_us(const struct conductor *conductor);

#endif
