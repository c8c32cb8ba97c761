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
        struct watched_button *watched = &controls->buttons.items[controls->buttons.count++];
        *watched = (struct watched_button){.button = button, .pressed_us = INT64_MIN / 2};
        opened = gpio_open_button(&watched->gpio, button->pin.place, button->active == 0,
                                  (uint32_t)lround(button->debounce_ms * 1000), error) &&
                 (poll_set_add(poll_set, watched->gpio.file.descriptor) || FAIL_NO_MEMORY(error));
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
    line += strspn(line, " \t\r\xef\xbb\xbf"); /* whitespace and a byte-order mark */
    if (line[0] && line[0] != '#') {
        log_message(triggers, "%s%s", line,
                    controls->length < sizeof controls->line.text ? "" : "...");
    }
    controls->length = 0;
}

/* Polls rather than setting O_NONBLOCK, since other processes may share the file. */
static void read_lines(struct controls *controls, const struct log_sink *triggers)
{
    char buffer[4096];
    if (poll(&(struct pollfd){.fd = controls->input, .events = POLLIN}, 1, 0) != 1) {
        return;
    }
    ssize_t size = read(controls->input, buffer, sizeof buffer);
    if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN)) {
        end_line(controls, triggers);
        poll_set_remove(controls->poll_set, controls->input);
        controls->input = -1;
    }
    for (ssize_t i = 0; i < size; i++) {
        if (buffer[i] == '\n') {
            end_line(controls, triggers);
        } else if (controls->length++ < sizeof controls->line.text) {
            controls->line.text[controls->length - 1] = buffer[i];
        }
    }
}

/* Debounces again, since some GPIO chips debounce for less time than was requested. */
static bool read_presses(struct watched_button *watched, const struct log_sink *triggers,
                         struct error *error)
{
    int code = 0;
    int64_t time_us;
    for (int i = 0;
         i < MAX_PRESSES_AT_ONCE && (code = gpio_next_press(&watched->gpio, &time_us)) == 0; i++) {
        if ((double)(time_us - watched->pressed_us) >= watched->button->debounce_ms * 1000) {
            log_message(triggers, "%s", watched->button->trigger);
        }
        watched->pressed_us = time_us;
    }
    return code == 0 || code == EAGAIN || code == EINTR ||
           device_file_fail(&watched->gpio.file, code, "read a button", error);
}

bool controls_read(struct controls *controls, const struct log_sink *triggers, struct error *error)
{
    bool is_ok = true;
    read_lines(controls, triggers);
    for (size_t i = 0; is_ok && i < controls->buttons.count; i++) {
        is_ok = read_presses(&controls->buttons.items[i], triggers, error);
    }
    return is_ok;
}
