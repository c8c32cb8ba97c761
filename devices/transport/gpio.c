#include "devices/transport/gpio.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <unistd.h>

static const struct device_kind gpio_chip = {"`gpiodetect` lists the GPIO chips: plug this one in",
                                             "gpio"};

static bool explain(const struct device_file *chip, int line, const char *pin, int code,
                    struct error *error)
{
    struct gpio_v2_line_info info = {.offset = (uint32_t)line};
    if (code == EBUSY && device_file_call(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0) {
        return FAIL(error,
                    "%s: line %d, for %s, is held by \"%.32s\"; stop that, or wire another line",
                    chip->path, line, pin, info.consumer);
    }
    if (code == EINVAL) {
        return FAIL(error,
                    "%s: there is no line %d for %s, or Linux is older than 5.10; `gpioinfo` lists "
                    "the lines",
                    chip->path, line, pin);
    }
    return device_file_fail(chip, code, "take a GPIO line", error);
}

static bool take_line(struct gpio *gpio, struct gpio_place place, const char *pin,
                      const struct gpio_v2_line_config *config, struct error *error)
{
    gpio->file = (struct device_file){place.path, -1};
    struct device_file chip = gpio->file;
    if (!place.path) {
        return true;
    }
    if (!device_file_open(&chip, &gpio_chip, error)) {
        return false;
    }
    struct gpio_v2_line_request request = {.offsets = {(uint32_t)place.line},
                                           .num_lines = 1,
                                           .consumer = "cuelight",
                                           .config = *config};
    int code = device_file_call(&chip, GPIO_V2_GET_LINE_IOCTL, &request);
    bool taken = code == 0 || explain(&chip, place.line, pin, code, error);
    gpio->file.descriptor = taken ? request.fd : -1;
    device_file_close(&chip);
    return taken;
}

/* The level goes with the request, so that the line never shows the other one. */
bool gpio_open_output(struct gpio *gpio, struct gpio_place place, const char *pin, bool level,
                      struct error *error)
{
    struct gpio_v2_line_config config = {
        .flags = GPIO_V2_LINE_FLAG_OUTPUT,
        .num_attrs = 1,
        .attrs = {
            {.attr = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = level}, .mask = 1}}};
    return take_line(gpio, place, pin, &config, error);
}

bool gpio_open_button(struct gpio *gpio, struct gpio_place place, bool is_active_low,
                      uint32_t debounce_us, struct error *error)
{
    struct gpio_v2_line_config config = {
        .flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
                 (is_active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW | GPIO_V2_LINE_FLAG_BIAS_PULL_UP
                                : GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN),
        .num_attrs = 1,
        .attrs = {{.attr = {.id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE, .debounce_period_us = debounce_us},
                   .mask = 1}}};
    return take_line(gpio, place, "a button", &config, error) &&
           (fcntl(gpio->file.descriptor, F_SETFL, O_NONBLOCK) == 0 ||
            FAIL_ERRNO(error, place.path, "watch a GPIO line"));
}

int gpio_next_press(const struct gpio *gpio, int64_t *time_us)
{
    struct gpio_v2_line_event event = {0};
    ssize_t size = read(gpio->file.descriptor, &event, sizeof event);
    *time_us = (int64_t)(event.timestamp_ns / 1000);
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
               ? device_file_call(&gpio->file, GPIO_V2_LINE_SET_VALUES_IOCTL, &values)
               : 0;
}
