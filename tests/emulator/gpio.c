/* Emulates the GPIO character device (v2). Its lines are wired as the rig specifies. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>

#include "tests/emulator/board.h"

static bool uses_line(const struct gpio_pin *pin, unsigned line)
{
    return pin->node && (unsigned)pin->place.line == line;
}

static void drive_port(struct port *port, unsigned line, bool level, bool previous_level)
{
    if (uses_line(&port->bus->latch, line) && level && !previous_level) {
        model_bus_stop(&port->models);
    }
    port->resets += uses_line(&port->bus->reset, line) && !level;
    for (size_t i = 0; i < port->models.count; i++) {
        struct model *model = port->models.models[i];
        if (uses_line(&port->bus->output_enable, line)) {
            model->environment.output_disabled = level;
        }
        if (uses_line(&port->bus->reset, line) && !level) {
            model->chip->model->reset(model);
        }
    }
}

static void drive(struct board *board, unsigned line, bool level)
{
    for (size_t i = 0; i < board->ports.count; i++) {
        drive_port(&board->ports.items[i], line, level, board->levels[line]);
    }
    board->levels[line] = level;
}

static int request_line(struct board *board, const struct caller *caller)
{
    struct gpio_v2_line_request call;
    copy_from_user(caller, &call, caller->request.argument, sizeof call);
    unsigned line = call.offsets[0];
    bool is_input = call.config.flags & GPIO_V2_LINE_FLAG_INPUT;
    if (call.num_lines != 1 || line >= GPIO_LINES ||
        (is_input ? call.config.flags & GPIO_V2_LINE_FLAG_OUTPUT
                  : call.config.flags != GPIO_V2_LINE_FLAG_OUTPUT)) {
        return -EINVAL;
    }
    if ((int)line == board->foreign_line) {
        return -EBUSY;
    }
    board->requests[line]++;
    const struct gpio_v2_line_config_attribute *first = &call.config.attrs[0];
    uint32_t attribute = call.config.num_attrs > 0 && first->mask & 1 ? first->attr.id : 0;
    if (is_input) {
        board->inputs[line].flags = call.config.flags;
        board->inputs[line].debounce_us =
            attribute == GPIO_V2_LINE_ATTR_ID_DEBOUNCE ? first->attr.debounce_period_us : 0;
    } else {
        drive(board, line,
              attribute == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && first->attr.values & 1);
    }
    return_new_file(caller, caller->request.argument + offsetof(struct gpio_v2_line_request, fd),
                    format_text("%s-line-%u", caller->request.path, line).text);
    return 0;
}

int gpio_chip_ioctl(struct board *board, const struct caller *caller)
{
    if (caller->request.code == GPIO_V2_GET_LINEINFO_IOCTL) {
        struct gpio_v2_line_info info = {.consumer = "fan-control"};
        copy_to_user(caller, caller->request.argument, &info, sizeof info);
        return 0;
    }
    return caller->request.code == GPIO_V2_GET_LINE_IOCTL ? request_line(board, caller) : -ENOTTY;
}

int gpio_line_ioctl(struct board *board, unsigned line, const struct caller *caller)
{
    if (caller->request.code != GPIO_V2_LINE_SET_VALUES_IOCTL) {
        return -ENOTTY;
    }
    struct gpio_v2_line_values values;
    copy_from_user(caller, &values, caller->request.argument, sizeof values);
    if (values.mask & 1) {
        drive(board, line, values.bits & 1);
    }
    return 0;
}
