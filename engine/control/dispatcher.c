#include "engine/control/dispatcher.h"

#include <string.h>

enum { LOG_INTERVAL_US = 10000000 };

void dispatcher_refuse(struct dispatcher *dispatcher, const char *reason)
{
    dispatcher->limiter.refused++;
    if (dispatcher->now_us >= dispatcher->quiet_until_us) {
        log_message(dispatcher->log_sink, "From the network: %s", reason);
        dispatcher->quiet_until_us = dispatcher->now_us + LOG_INTERVAL_US;
    }
}

static void report(struct dispatcher *dispatcher, const struct error *error,
                   enum trigger_origin origin)
{
    if (origin == FROM_NETWORK) {
        dispatcher_refuse(dispatcher, error->message);
    } else {
        log_message(dispatcher->log_sink, "%s", error->message);
    }
}

static bool is_allowed(struct dispatcher *dispatcher, const struct trigger *trigger)
{
    bool starts_show = trigger_names_show(trigger) || trigger->kind == TRIGGER_PLAY ||
                       trigger->kind == TRIGGER_NEXT;
    return !starts_show ||
           rate_limiter_allows(&dispatcher->limiter, REQUEST_START, dispatcher->now_us);
}

void dispatch_trigger(struct dispatcher *dispatcher, const char *text, enum trigger_origin origin)
{
    struct trigger trigger;
    struct error error;
    if (text[0] &&
        (!trigger_parse(text, &trigger, &error) ||
         ((origin == FROM_HERE || is_allowed(dispatcher, &trigger)) &&
          !sequencer_apply(dispatcher->sequencer, &trigger, dispatcher->now_us, &error)))) {
        report(dispatcher, &error, origin);
    }
}

struct trigger_text action_trigger(const struct input_action *action, const char *value)
{
    bool is_release =
        strcmp(value, "0") == 0 && (action->on_release || !strstr(action->trigger, INPUT_VALUE));
    return trigger_with_value(is_release ? text_or_empty(action->on_release) : action->trigger,
                              value);
}

void dispatch_pixels(struct dispatcher *dispatcher, const struct pixel_update *update,
                     enum trigger_origin origin)
{
    struct sequencer *sequencer = dispatcher->sequencer;
    struct error error;
    if (!layer_stack_set_pixels(&sequencer->layers, update, sequencer_base(sequencer).timeline,
                                dispatcher->now_us, &error)) {
        report(dispatcher, &error, origin);
    }
}
