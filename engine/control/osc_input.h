/* Receives triggers over OSC, and holds those of a bundle back until its time. */
#ifndef CUELIGHT_ENGINE_CONTROL_OSC_INPUT_H
#define CUELIGHT_ENGINE_CONTROL_OSC_INPUT_H

#include "base/poll_set.h"
#include "engine/control/dispatcher.h"

enum { MAX_SCHEDULED_TRIGGERS = 1024, MAX_SCHEDULE_S = 3600 };

struct scheduled_trigger {
    int64_t due_us;
    struct trigger_text trigger;
};

/* A zeroed one is closed. */
struct osc_input {
    struct udp_listener listener;
    ARRAY_OF(struct scheduled_trigger) schedule; /* in order of time */
};

/* Call `osc_input_close` even after a failure. */
bool osc_input_open(struct osc_input *input, struct sockaddr_in address, struct poll_set *poll_set,
                    struct error *error);
void osc_input_close(struct osc_input *input);

/* Handles one packet. `now_tag` is the time tag of the dispatcher's `now_us`. */
void osc_input_handle(struct osc_input *input, struct dispatcher *dispatcher, const uint8_t *data,
                      size_t size, uint64_t now_tag);

/* Runs the triggers that are due or have arrived. Returns the time of the next, or NEVER. */
int64_t osc_input_read(struct osc_input *input, struct dispatcher *dispatcher);

#endif
