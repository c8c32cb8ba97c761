#include "devices/transport/control_pins.h"

#include <stdlib.h>

#include "devices/transport/pwm.h"

enum {
    RESET_PULSE_US = 10,  /* the datasheets require 2.5 µs */
    RESET_WAKE_US = 2000, /* the datasheets require 1,500 to 2,000 µs */
    CYCLE_GSCLKS = 65536,
    EXTERNAL_GSCLK_HZ = 1000000, /* assumed; a slower clock would flicker */
};

struct control_pins {
    const struct clock *clock;
    struct pin_pool *pool;
    struct pooled_pin *of_role[PIN_ROLE_COUNT]; /* NULL where it is not wired */
    struct pwm_config gsclk;
};

static bool request(struct control_pins *pins, enum pin_role role, const char *path, int number,
                    struct error *error)
{
    return !path || (pins->of_role[role] = pin_pool_get(pins->pool, role, path, number, error));
}

struct control_pins *control_pins_open(struct pin_pool *pool, const struct wiring *wiring,
                                       const struct clock *clock, struct error *error)
{
    struct control_pins *pins = malloc(sizeof *pins);
    if (!pins) {
        error_set(error, "out of memory");
        return NULL;
    }
    *pins = (struct control_pins){.clock = clock, .pool = pool, .gsclk = wiring->gsclk};
    const struct gpio_config *enable = &wiring->output_enable;
    if (!request(pins, PIN_OUTPUT_ENABLE, enable->path, enable->line, error) ||
        !request(pins, PIN_RESET, wiring->reset.path, wiring->reset.line, error) ||
        !request(pins, PIN_GSCLK, pins->gsclk.path, pins->gsclk.channel, error) ||
        (pins->gsclk.path && !pwm_prepare(pins->gsclk, clock, error))) {
        free(pins);
        return NULL;
    }
    for (enum pin_role role = 0; role < PIN_ROLE_COUNT; role++) {
        if (pins->of_role[role]) {
            pins->of_role[role]->users++;
        }
    }
    return pins;
}

static struct pooled_pin *pin_of(const struct control_pins *pins, enum pin_role role)
{
    return pins ? pins->of_role[role] : NULL;
}

/* Counts this bus in one of a pin's counters, and returns the new count. */
static unsigned count_bus(const struct control_pins *pins, unsigned *counter)
{
    pthread_mutex_lock(&pins->pool->lock);
    unsigned count = ++*counter;
    pthread_mutex_unlock(&pins->pool->lock);
    return count;
}

static bool drive(const struct pooled_pin *pin, bool level, struct error *error)
{
    int code = gpio_set(&pin->gpio, level);
    return code == 0 || device_file_fail(&pin->gpio.file, code, "set a GPIO line", error);
}

bool control_pins_can_reset(const struct control_pins *pins)
{
    return pin_of(pins, PIN_RESET);
}

bool control_pins_reset(struct control_pins *pins, struct error *error)
{
    const struct pooled_pin *reset = pin_of(pins, PIN_RESET);
    if (!reset) {
        return true;
    }
    pthread_mutex_lock(&pins->pool->lock); /* so that another bus cannot cut the pulse short */
    bool pulsed = drive(reset, false, error);
    clock_sleep_us(pins->clock, RESET_PULSE_US);
    pulsed = pulsed && drive(reset, true, error);
    pthread_mutex_unlock(&pins->pool->lock);
    clock_sleep_us(pins->clock, RESET_WAKE_US);
    return pulsed;
}

bool control_pins_begin_setup(struct control_pins *pins, struct error *error)
{
    struct pooled_pin *reset = pin_of(pins, PIN_RESET);
    return !reset || count_bus(pins, &reset->started) > 1 || control_pins_reset(pins, error);
}

bool control_pins_start(struct control_pins *pins, struct error *error)
{
    struct pooled_pin *enable = pin_of(pins, PIN_OUTPUT_ENABLE);
    struct pooled_pin *gsclk = pin_of(pins, PIN_GSCLK);
    return (!enable || count_bus(pins, &enable->started) < enable->users ||
            drive(enable, false, error)) &&
           (!gsclk || count_bus(pins, &gsclk->started) < gsclk->users ||
            pwm_enable(pins->gsclk, true, error));
}

bool control_pins_finish(struct control_pins *pins, struct error *error)
{
    struct pooled_pin *enable = pin_of(pins, PIN_OUTPUT_ENABLE);
    struct pooled_pin *gsclk = pin_of(pins, PIN_GSCLK);
    bool is_disabled = !enable || drive(enable, true, error);
    if (!gsclk || count_bus(pins, &gsclk->finished) < gsclk->users) {
        return is_disabled;
    }
    control_pins_wait_for_cycle(pins);
    return pwm_enable(pins->gsclk, false, error) && is_disabled;
}

/* Two cycles, since the latch may have come just after the start of one. */
void control_pins_wait_for_cycle(const struct control_pins *pins)
{
    if (pins) {
        int64_t clock_hz = pins->gsclk.path ? pins->gsclk.clock_hz : EXTERNAL_GSCLK_HZ;
        clock_sleep_us(pins->clock, INT64_C(2000000) * CYCLE_GSCLKS / clock_hz);
    }
}
