/*
 * Where every input hands over its triggers and its pixels. They change only the sequencer, which
 * is cheap. The lights follow once in each tick, so a burst of values merges into the last one.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_DISPATCHER_H
#define CUELIGHT_ENGINE_CONTROL_DISPATCHER_H

#include "engine/control/rate_limiter.h"
#include "engine/playback/sequencer.h"

enum { MAX_LOGGED_REFUSALS = 10 }; /* in ten seconds */

/* Set the first two members, and `now_us` before each use. */
struct dispatcher {
    struct sequencer *sequencer;
    const struct log_sink *log_sink;
    int64_t now_us;
    struct rate_limiter limiter;

    /* Hashes of the refusals of the network's requests that have been logged since
     * `logging_from_us`. */
    uint64_t logged[MAX_LOGGED_REFUSALS];
    size_t logged_count;
    int64_t logging_from_us;
};

/* Only the network's triggers are limited: those that start a show, and the messages about them. */
enum trigger_origin { FROM_HERE, FROM_NETWORK };

/* Applies a trigger, or logs why not. An empty one does nothing. */
void dispatch_trigger(struct dispatcher *dispatcher, const char *text, enum trigger_origin origin);

/*
 * Returns an input's trigger for a new value. For "0", that is `on_release`. Without one it is
 * empty, unless the action has INPUT_VALUE, and so takes every value.
 */
struct trigger_text action_trigger(const struct input_action *action, const char *value);

/* The same, with a number divided by the input's `max`. */
struct trigger_text named_input_trigger(const struct named_input *input, const char *value);

void dispatch_pixels(struct dispatcher *dispatcher, const struct pixel_update *update,
                     enum trigger_origin origin);

/* Counts a request from the network that is refused, and logs it unless it repeats a recent one. */
void dispatcher_refuse(struct dispatcher *dispatcher, const char *reason);

#endif
