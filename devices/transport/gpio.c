#include "devices/transport/gpio.h"

#include <errno.h>
#include <linux/gpio.h>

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

bool gpio_open_output(struct gpio *gpio, struct gpio_place place, const char *pin, bool level,
                      struct error *error)
{
    gpio->file = (struct device_file){place.path, -1};
    struct device_file chip = gpio->file;
    if (!place.path) {
        return true;
    }
    if (!device_file_open(&chip, &gpio_chip, error)) {
        return false;
    }
    /* The level goes with the request, so that the line never shows the other one. */
    struct gpio_v2_line_request request = {
        .offsets = {(uint32_t)place.line},
        .num_lines = 1,
        .consumer = "cuelight",
        .config = {.flags = GPIO_V2_LINE_FLAG_OUTPUT,
                   .num_attrs = 1,
                   .attrs = {{.attr = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = level},
                              .mask = 1}}},
    };
    int code = device_file_call(&chip, GPIO_V2_GET_LINE_IOCTL, &request);
    bool taken = code == 0 || explain(&chip, place.line, pin, code, error);
    gpio->file.descriptor = taken ? request.fd : -1;
    device_file_close(&chip);
    return taken;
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
