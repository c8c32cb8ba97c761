#include "devices/transport/gpio.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <unistd.h>

static const struct device_kind gpio_chip = {
    "connect the GPIO chip (`gpiodetect` lists those present)", "gpio"};

static bool fail_request(const struct device_file *chip, int line, const char *pin, int code,
                         struct error *error)
{
    struct gpio_v2_line_info info = {.offset = (uint32_t)line};
    if (code == EBUSY && device_file_ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0) {
        return FAIL(
            error,
            "%s: line %d, for %s, is in use by \"%.32s\"; stop that program, or use another line",
            chip->path, line, pin, info.consumer);
    }
    if (code == EINVAL) {
        return FAIL(error,
                    "%s: there is no line %d for %s, or Linux is older than 5.10; `gpioinfo` lists "
                    "the lines",
                    chip->path, line, pin);
    }
    return device_file_fail(chip, code, "request a GPIO line", error);
}

static bool request_line(struct gpio *gpio, struct gpio_config config, const char *pin,
                         const struct gpio_v2_line_config *settings, struct error *error)
{
    gpio->file = (struct device_file){config.path, -1};
    struct device_file chip = gpio->file;
    if (!config.path) {
        return true;
    }
    if (!device_file_open(&chip, &gpio_chip, error)) {
        return false;
    }
    struct gpio_v2_line_request request = {.offsets = {(uint32_t)config.line},
                                           .num_lines = 1,
                                           .consumer = "cuelight",
                                           .config = *settings};
    int code = device_file_ioctl(&chip, GPIO_V2_GET_LINE_IOCTL, &request);
    bool granted = code == 0 || fail_request(&chip, config.line, pin, code, error);
    gpio->file.descriptor = granted ? request.fd : -1;
    device_file_close(&chip);
    return granted;
}

/* The level is part of the request, so that the line never glitches to the other level. */
bool gpio_open_output(struct gpio *gpio, struct gpio_config config, const char *pin, bool level,
                      struct error *error)
{
    struct gpio_v2_line_config settings = {
        .flags = GPIO_V2_LINE_FLAG_OUTPUT,
        .num_attrs = 1,
        .attrs = {
            {.attr = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = level}, .mask = 1}}};
    return request_line(gpio, config, pin, &settings, error);
}

bool gpio_open_button(struct gpio *gpio, struct gpio_config config, struct gpio_button button,
                      struct error *error)
{
    struct gpio_v2_line_config settings = {
        .flags =
            GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
            (button.reports_release ? GPIO_V2_LINE_FLAG_EDGE_FALLING : 0) |
            (button.is_active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW | GPIO_V2_LINE_FLAG_BIAS_PULL_UP
                                  : GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN),
        .num_attrs = 1,
        .attrs = {{.attr = {.id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE,
                            .debounce_period_us = button.debounce_us},
                   .mask = 1}}};
    return request_line(gpio, config, "a button", &settings, error) &&
           (fcntl(gpio->file.descriptor, F_SETFL, O_NONBLOCK) == 0 ||
            FAIL_ERRNO(error, config.path, "watch a GPIO line"));
}

int gpio_next_edge(const struct gpio *gpio, struct gpio_edge *edge)
{
    struct gpio_v2_line_event event = {0};
    ssize_t size = read(gpio->file.descriptor, &event, sizeof event);
    *edge = (struct gpio_edge){event.id == GPIO_V2_LINE_EVENT_RISING_EDGE,
                               (int64_t)(event.timestamp_ns / 1000)};
    return size == sizeof event ? 0 : size < 0 ? errno : ENODEV;
}

void gpio_close(struct gpio *gpio)
{
    device_file_close(&gpio->file);
}

int gpio_set(const struct gpio *gpio, bool level)
{
    struct gpio_v2_line_values values = {.bits = level, .mask = 1};
    return gpio_is_wired(gpio)
               ? device_file_ioctl(&gpio->file, GPIO_V2_LINE_SET_VALUES_IOCTL, &values)
               : 0;
}
