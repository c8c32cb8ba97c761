#include "engine/rig/pins.h"

static const struct field gpio_fields[] = {
    {FIELD("path", FIELD_PATH, struct gpio_pin, written_path), .sample = "/dev/gpiochip0",
     .required = true, .help = "a GPIO chip, such as /dev/gpiochip0"},
    {FIELD("line", FIELD_INTEGER, struct gpio_pin, place.line), .required = true, .max = 65535,
     .help = "the line's number on that chip"},
    {0},
};

static void finish_gpio(void *object, const struct node *node, struct binder *binder)
{
    struct gpio_pin *pin = object;
    pin->place.path =
        pin->written_path ? binder_path(binder, node_find(node, "path"), pin->written_path) : NULL;
}

const struct schema gpio_pin_schema = {
    .name = "pin", .size = sizeof(struct gpio_pin), .fields = gpio_fields, .finish = finish_gpio};

static const struct field pwm_fields[] = {
    {FIELD("path", FIELD_PATH, struct pwm_pin, written_path), .sample = "/sys/class/pwm/pwmchip0",
     .required = true, .help = "a PWM chip, such as /sys/class/pwm/pwmchip0"},
    {FIELD("channel", FIELD_INTEGER, struct pwm_pin, place.channel), .fallback = "0", .max = 255,
     .help = "the output's number on that chip"},
    {FIELD("clock", FIELD_INTEGER, struct pwm_pin, place.clock_hz), .fallback = "5000000",
     .min = 1e6, .max = 33e6, .help = "the clock in Hz, such as 5000000"},
    {0},
};

static void finish_pwm(void *object, const struct node *node, struct binder *binder)
{
    struct pwm_pin *pin = object;
    pin->place.path =
        pin->written_path ? binder_path(binder, node_find(node, "path"), pin->written_path) : NULL;
}

const struct schema pwm_pin_schema = {
    .name = "gsclk", .size = sizeof(struct pwm_pin), .fields = pwm_fields, .finish = finish_pwm};
