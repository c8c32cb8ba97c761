/* The GPIO lines and PWM outputs that a bus or a button uses. */
#ifndef CUELIGHT_ENGINE_RIG_PINS_H
#define CUELIGHT_ENGINE_RIG_PINS_H

#include "devices/transport/wiring.h"
#include "engine/document/bind.h"

struct gpio_pin {
    const struct node *node;
    const char *written_path;
    struct gpio_config place;
};

struct pwm_pin {
    const struct node *node;
    const char *written_path;
    struct pwm_config place;
};

extern const struct schema gpio_pin_schema, pwm_pin_schema;

#endif
