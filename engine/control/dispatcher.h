/*
 * Where every input hands over its triggers and its pixels. They change only the sequencer, which
 * is cheap. The lights follow once in each tick, so a burst of values merges into the last one.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_DISPATCHER_H
#define CUELIGHT_ENGINE_CONTROL_DISPATCHER_H

#include "engine/control/rate_limiter.h"
#include "engine/playback/sequencer.h"

/* Set the first two members, and `now_us` before each use. */
struct dispatcher {
    struct sequencer *sequencer;
    const struct log_sink *log_sink;
    int64_t now_us;
    struct rate_limiter limiter;
    int64_t quiet_until_us; /* refusals of the network's requests are not logged before this time */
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

void dispatch_pixels(struct dispatcher *dispatcher, const struct pixel_update *update,
                     enum trigger_origin origin);

/* Counts a request from the network that is refused, and logs a few. */
void dispatcher_refuse(struct dispatcher *dispatcher, const char *reason);

#endif
