#include "engine/control/controls.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { MAX_PRESSES_AT_ONCE = 16 };

bool controls_open(struct controls *controls, int input, const struct playlist *playlist,
                   struct poll_set *poll_set, struct error *error)
{
    *controls = (struct controls){
        .poll_set = poll_set,
        .input = input,
        .buttons.items = array_new(playlist->buttons.count, sizeof(struct watched_button))};
    bool opened =
        (controls->buttons.items && poll_set_add(poll_set, input)) || FAIL_NO_MEMORY(error);
    while (opened && controls->buttons.count < playlist->buttons.count) {
        const struct button *button = &playlist->buttons.items[controls->buttons.count];
        struct watched_button *own = &controls->buttons.items[controls->buttons.count++];
        *own = (struct watched_button){.button = button, .pressed_us = INT64_MIN / 2};
        opened = gpio_open_button(&own->gpio, button->pin.place, button->active == 0,
                                  (uint32_t)lround(button->debounce_ms * 1000), error) &&
                 (poll_set_add(poll_set, own->gpio.file.descriptor) || FAIL_NO_MEMORY(error));
    }
    return opened;
}

void controls_close(struct controls *controls)
{
    for (size_t i = 0; i < controls->buttons.count; i++) {
        gpio_close(&controls->buttons.items[i].gpio);
    }
    free(controls->buttons.items);
}

static void end_line(struct controls *controls, const struct log_sink *triggers)
{
    char *line = controls->line.text;
    line[MIN(controls->length, sizeof controls->line.text - 1)] = '\0';
    line += strspn(line, " \t\r\xef\xbb\xbf"); /* and a byte-order mark */
    if (line[0] && line[0] != '#') {
        log_message(triggers, "%s%s", line,
                    controls->length < sizeof controls->line.text ? "" : "...");
    }
    controls->length = 0;
}

/* The file may be shared, so it is not made non-blocking. */
static void read_lines(struct controls *controls, const struct log_sink *triggers)
{
    char piece[4096];
    if (poll(&(struct pollfd){.fd = controls->input, .events = POLLIN}, 1, 0) != 1) {
        return;
    }
    ssize_t size = read(controls->input, piece, sizeof piece);
    if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN)) {
        end_line(controls, triggers);
        poll_set_remove(controls->poll_set, controls->input);
        controls->input = -1;
    }
    for (ssize_t i = 0; i < size; i++) {
        if (piece[i] == '\n') {
            end_line(controls, triggers);
        } else if (controls->length++ < sizeof controls->line.text) {
            controls->line.text[controls->length - 1] = piece[i];
        }
    }
}

/* Not every GPIO chip's debouncing lasts as long as was asked. */
static bool read_presses(struct watched_button *own, const struct log_sink *triggers,
                         struct error *error)
{
    int code = 0;
    int64_t time_us;
    for (int i = 0; i < MAX_PRESSES_AT_ONCE && (code = gpio_next_press(&own->gpio, &time_us)) == 0;
         i++) {
        if ((double)(time_us - own->pressed_us) >= own->button->debounce_ms * 1000) {
            log_message(triggers, "%s", own->button->trigger);
        }
        own->pressed_us = time_us;
    }
    return code == 0 || code == EAGAIN || code == EINTR ||
           device_file_fail(&own->gpio.file, code, "read a button", error);
}

bool controls_read(struct controls *controls, const struct log_sink *triggers, struct error *error)
{
    bool are_ok = true;
    read_lines(controls, triggers);
    for (size_t i = 0; are_ok && i < controls->buttons.count; i++) {
        are_ok = read_presses(&controls->buttons.items[i], triggers, error);
    }
    return are_ok;
}
