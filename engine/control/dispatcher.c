#include "engine/control/dispatcher.h"

#include "engine/document/node_build.h"
#include "engine/document/number.h"

#include <math.h>
#include <string.h>

enum { LOG_INTERVAL_US = 10000000 };

void dispatcher_refuse(struct dispatcher *dispatcher, const char *reason)
{
    uint64_t hash = text_hash(reason);
    dispatcher->limiter.refused++;
    if (dispatcher->now_us >= dispatcher->logging_from_us + LOG_INTERVAL_US) {
        dispatcher->logging_from_us = dispatcher->now_us;
        dispatcher->logged_count = 0;
    }
    bool is_logged = dispatcher->logged_count < MAX_LOGGED_REFUSALS;
    for (size_t i = 0; i < dispatcher->logged_count; i++) {
        is_logged &= dispatcher->logged[i] != hash;
    }
    if (is_logged) {
        dispatcher->logged[dispatcher->logged_count++] = hash;
        log_message(dispatcher->log_sink, "From the network: %s", reason);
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
        if (origin == FROM_NETWORK) {
            error_set(&error, "%.80s: %s", text, error.message);
        }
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

struct trigger_text named_input_trigger(const struct named_input *input, const char *value)
{
    double number;
    bool is_scaled = input->max != 1 && number_parse(value, &number) && fabs(number) < 1e12;
    return action_trigger(&input->action,
                          is_scaled ? format_decimal(number / input->max).text : value);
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
