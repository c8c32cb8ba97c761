#include "devices/transport/control_pins.h"

#include <stdlib.h>

#include "devices/transport/gpio.h"
#include "devices/transport/pwm.h"

enum {
    RESET_PULSE_US = 10,  /* the datasheets require 2.5 µs */
    RESET_WAKE_US = 2000, /* the datasheets require 1,500 to 2,000 µs */
    CYCLE_GSCLKS = 65536,
    EXTERNAL_GSCLK_HZ = 1000000, /* assumed; a slower clock would flicker */
};

struct control_pins {
    const struct clock *clock;
    struct gpio reset, output_enable;
    struct pwm_config gsclk;
};

struct control_pins *control_pins_open(const struct wiring *wiring, const struct clock *clock,
                                       struct error *error)
{
    struct control_pins *pins = malloc(sizeof *pins);
    if (!pins) {
        error_set(error, "out of memory");
        return NULL;
    }
    *pins = (struct control_pins){clock, {{NULL, -1}}, {{NULL, -1}}, wiring->gsclk};
    if (gpio_open_output(&pins->output_enable, wiring->output_enable, "OE", true, error) &&
        gpio_open_output(&pins->reset, wiring->reset, "RESET", true, error) &&
        (!pins->gsclk.path || pwm_prepare(pins->gsclk, clock, error))) {
        return pins;
    }
    control_pins_close(pins);
    return NULL;
}

void control_pins_close(struct control_pins *pins)
{
    if (pins) {
        gpio_close(&pins->reset);
        gpio_close(&pins->output_enable);
        free(pins);
    }
}

bool control_pins_can_reset(const struct control_pins *pins)
{
    return pins && gpio_is_wired(&pins->reset);
}

static bool drive(const struct gpio *gpio, bool level, struct error *error)
{
    int code = gpio_set(gpio, level);
    return code == 0 || device_file_fail(&gpio->file, code, "set a GPIO line", error);
}

bool control_pins_reset(struct control_pins *pins, struct error *error)
{
    if (!control_pins_can_reset(pins)) {
        return true;
    }
    if (!drive(&pins->reset, false, error)) {
        return false;
    }
    clock_sleep_us(pins->clock, RESET_PULSE_US);
    bool released = drive(&pins->reset, true, error);
    clock_sleep_us(pins->clock, RESET_WAKE_US);
    return released;
}

bool control_pins_enable(struct control_pins *pins, bool enabled, struct error *error)
{
    if (!pins) {
        return true;
    }
    if (pins->gsclk.path && !enabled) {
        control_pins_wait_for_cycle(pins);
    }
    return drive(&pins->output_enable, !enabled, error) &&
           (!pins->gsclk.path || pwm_enable(pins->gsclk, enabled, error));
}

/* Two cycles, since the latch may have come just after the start of one. */
void control_pins_wait_for_cycle(const struct control_pins *pins)
{
    if (pins) {
        int64_t clock_hz = pins->gsclk.path ? pins->gsclk.clock_hz : EXTERNAL_GSCLK_HZ;
        clock_sleep_us(pins->clock, INT64_C(2000000) * CYCLE_GSCLKS / clock_hz);
    }
}
