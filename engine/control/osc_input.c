#include "engine/control/osc_input.h"

#include "engine/control/osc_triggers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct receiver {
    struct osc_input *input;
    struct dispatcher *dispatcher;
    uint64_t now_tag;
    int64_t delay_us; /* of the current message */
};

bool osc_input_open(struct osc_input *input, struct sockaddr_in address, struct poll_set *poll_set,
                    struct error *error)
{
    return udp_listen(&input->listener, address, false, error) &&
           (poll_set_add_listener(poll_set, &input->listener) || FAIL_NO_MEMORY(error));
}

void osc_input_close(struct osc_input *input)
{
    udp_close(&input->listener);
    free(input->schedule.items);
    *input = (struct osc_input){0};
}

static bool schedule(struct osc_input *input, const char *text, int64_t due_us)
{
    if (input->schedule.count == MAX_SCHEDULED_TRIGGERS ||
        !ARRAY_RESERVE(&input->schedule, input->schedule.count + 1)) {
        return false;
    }
    struct scheduled_trigger *items = input->schedule.items;
    size_t index = input->schedule.count++;
    for (; index > 0 && items[index - 1].due_us > due_us; index--) {
        items[index] = items[index - 1];
    }
    items[index].due_us = due_us;
    snprintf(items[index].trigger.text, sizeof items[index].trigger.text, "%s", text);
    return true;
}

/* A stop or a release that cannot wait for its time runs early. */
static void handle_trigger(void *context, const char *text)
{
    const struct receiver *receiver = context;
    struct dispatcher *dispatcher = receiver->dispatcher;
    bool is_too_far = receiver->delay_us > MAX_SCHEDULE_S * US_PER_SECOND;
    struct trigger trigger;
    if (receiver->delay_us > 0 && !is_too_far &&
        schedule(receiver->input, text, dispatcher->now_us + receiver->delay_us)) {
        return;
    }
    if (receiver->delay_us <= 0 ||
        (trigger_parse(text, &trigger, &(struct error){""}) && trigger_turns_off(&trigger))) {
        dispatch_trigger(dispatcher, text, FROM_NETWORK);
    } else if (is_too_far) {
        dispatcher_refuse(dispatcher,
                          "an OSC bundle's time is more than an hour ahead; set both clocks");
    } else {
        dispatcher_refuse(
            dispatcher,
            format_text("%d OSC triggers are waiting for their times already; send fewer ahead",
                        MAX_SCHEDULED_TRIGGERS)
                .text);
    }
}

static void handle_message(void *context, const struct osc_message *message)
{
    struct receiver *receiver = context;
    int64_t ahead = (int64_t)(message->time_tag - receiver->now_tag); /* tags wrap in 2036 */
    receiver->delay_us =
        message->time_tag == OSC_IMMEDIATELY ? 0 : (int64_t)((double)ahead / 0x1p32 * 1e6);
    if (strlen(message->address) > MAX_OSC_ADDRESS_BYTES) {
        dispatcher_refuse(receiver->dispatcher,
                          format_text("an OSC address can have %d bytes; send a shorter one",
                                      MAX_OSC_ADDRESS_BYTES)
                              .text);
    } else if (!osc_find_triggers(message, receiver->dispatcher->sequencer, handle_trigger,
                                  receiver)) {
        dispatcher_refuse(receiver->dispatcher,
                          format_text("nothing has the OSC address %.100s; use one under "
                                      "/cuelight/, or map it in the playlist's \"osc\"",
                                      message->address)
                              .text);
    }
}

void osc_input_handle(struct osc_input *input, struct dispatcher *dispatcher, const uint8_t *data,
                      size_t size, uint64_t now_tag)
{
    struct receiver receiver = {input, dispatcher, now_tag, 0};
    dispatcher->limiter.malformed +=
        osc_read(data, size, handle_message, &receiver) == PACKET_MALFORMED;
}

static void handle_packet(void *context, const uint8_t *data, size_t size)
{
    const struct receiver *receiver = context;
    osc_input_handle(receiver->input, receiver->dispatcher, data, size, receiver->now_tag);
}

int64_t osc_input_read(struct osc_input *input, struct dispatcher *dispatcher)
{
    struct scheduled_trigger *items = input->schedule.items;
    size_t done = 0;
    for (; done < input->schedule.count && items[done].due_us <= dispatcher->now_us; done++) {
        dispatch_trigger(dispatcher, items[done].trigger.text, FROM_NETWORK);
    }
    if (done > 0) {
        input->schedule.count -= done;
        memmove(items, items + done, input->schedule.count * sizeof *items);
    }
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now); /* it cannot fail with these arguments */
    udp_receive(&input->listener, handle_packet,
                &(struct receiver){input, dispatcher, osc_time_tag_of(now), 0});
    return input->schedule.count > 0 ? input->schedule.items[0].due_us : NEVER;
}
