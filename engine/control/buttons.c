#include "engine/control/buttons.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_EVENTS_AT_ONCE = 16 };

struct pin_event {
    uint32_t button, is_pressed;
};

/* A pin that lights a fixture would read as pressed whenever that is on. */
static bool is_on_device(const struct button *button, const struct device *device)
{
    return button->device_name && strcmp(button->device_name, device->name) == 0 &&
           !device_fixture(device, (unsigned)button->channel);
}

static bool wants_pins(void *context, const struct device *device)
{
    const struct buttons *buttons = context;
    for (size_t i = 0; i < buttons->list.count; i++) {
        if (is_on_device(buttons->list.items[i].button, device)) {
            return true;
        }
    }
    return false;
}

/* A button that is held at the start is not a press. If the pipe is full, the next read tries
 * again. */
static void report_pins(void *context, const struct device *device, uint32_t high_pins,
                        int64_t now_us)
{
    const struct buttons *buttons = context;
    for (uint32_t i = 0; i < buttons->list.count; i++) {
        struct button_state *state = &buttons->list.items[i];
        const struct button *button = state->button;
        if (!is_on_device(button, device)) {
            continue;
        }
        struct pin_event event = {i,
                                  (high_pins >> button->channel & 1) == (uint32_t)button->active};
        state->changed_us =
            event.is_pressed != state->was_read_pressed ? now_us : state->changed_us;
        state->was_read_pressed = event.is_pressed;
        bool is_steady = (double)(now_us - state->changed_us) >= button->debounce_ms * 1000;
        if (!state->is_known || (is_steady && event.is_pressed != state->is_pressed &&
                                 write(buttons->events[1], &event, sizeof event) == sizeof event)) {
            state->is_pressed = event.is_pressed;
            state->is_known = true;
        }
    }
}

static bool open_button(struct buttons *buttons, struct button_state *state, struct error *error)
{
    const struct button *button = state->button;
    int descriptor = -1;
    if (button->pin.node) {
        struct gpio_button settings = {button->active == 0, button->action.on_release != NULL,
                                       (uint32_t)lround(button->debounce_ms * 1000)};
        if (!gpio_open_button(&state->gpio, button->pin.place, settings, error)) {
            return false;
        }
        descriptor = state->gpio.file.descriptor;
    } else if (button->device_name && buttons->events[0] < 0) {
        if (pipe2(buttons->events, O_CLOEXEC | O_NONBLOCK) != 0) {
            return FAIL_ERRNO(error, "cuelight", "make a pipe");
        }
        descriptor = buttons->events[0];
    }
    return poll_set_add(buttons->poll_set, descriptor) || FAIL_NO_MEMORY(error);
}

bool buttons_open(struct buttons *buttons, const struct playlist *playlist,
                  struct poll_set *poll_set, struct error *error)
{
    *buttons = (struct buttons){.poll_set = poll_set,
                                .list.items =
                                    array_new(playlist->buttons.count, sizeof(struct button_state)),
                                .pin_reader = {wants_pins, report_pins, buttons},
                                .events = {-1, -1}};
    bool opened = buttons->list.items || FAIL_NO_MEMORY(error);
    while (opened && buttons->list.count < playlist->buttons.count) {
        struct button_state *state = &buttons->list.items[buttons->list.count];
        *state = (struct button_state){.button = &playlist->buttons.items[buttons->list.count++],
                                       .changed_us = INT64_MIN / 2};
        opened = open_button(buttons, state, error);
    }
    return opened;
}

void buttons_close(struct buttons *buttons)
{
    for (size_t i = 0; i < buttons->list.count; i++) {
        if (buttons->list.items[i].button->pin.node) {
            gpio_close(&buttons->list.items[i].gpio);
        }
    }
    free(buttons->list.items);
    poll_set_close(buttons->poll_set, &buttons->events[0]);
    poll_set_close(buttons->poll_set, &buttons->events[1]);
}

static void dispatch_button(const struct button *button, bool is_pressed,
                            struct dispatcher *dispatcher)
{
    dispatch_trigger(dispatcher, action_trigger(&button->action, is_pressed ? "1" : "0").text,
                     FROM_HERE);
}

/* Debounces again, since some GPIO chips debounce for less time than was requested. */
static bool read_line(struct button_state *state, struct dispatcher *dispatcher,
                      struct error *error)
{
    const struct button *button = state->button;
    struct gpio_edge edge;
    int code = 0;
    for (int i = 0; i < MAX_EVENTS_AT_ONCE && (code = gpio_next_edge(&state->gpio, &edge)) == 0;
         i++) {
        /* Where releases count, every edge is passed on, so that the last one is never lost. */
        if (button->action.on_release ||
            (double)(edge.time_us - state->changed_us) >= button->debounce_ms * 1000) {
            dispatch_button(button, edge.is_press, dispatcher);
        }
        state->changed_us = edge.time_us;
    }
    return code == 0 || code == EAGAIN || code == EINTR ||
           device_file_fail(&state->gpio.file, code, "read a button", error);
}

bool buttons_read(struct buttons *buttons, struct dispatcher *dispatcher, struct error *error)
{
    struct pin_event event;
    while (buttons->events[0] >= 0 &&
           read(buttons->events[0], &event, sizeof event) == sizeof event) {
        dispatch_button(buttons->list.items[event.button].button, event.is_pressed, dispatcher);
    }
    bool is_ok = true;
    for (size_t i = 0; is_ok && i < buttons->list.count; i++) {
        is_ok = !buttons->list.items[i].button->pin.node ||
                read_line(&buttons->list.items[i], dispatcher, error);
    }
    return is_ok;
}

bool buttons_set_key(const struct buttons *buttons, const char *key, bool is_pressed,
                     struct dispatcher *dispatcher)
{
    bool is_mapped = false;
    for (size_t i = 0; i < buttons->list.count; i++) {
        const struct button *button = buttons->list.items[i].button;
        if (button->key && strcasecmp(button->key, key) == 0) {
            dispatch_button(button, is_pressed, dispatcher);
            is_mapped = true;
        }
    }
    return is_mapped;
}
