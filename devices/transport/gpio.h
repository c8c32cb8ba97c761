/* One GPIO line, through the kernel's v2 ioctls. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_GPIO_H
#define CUELIGHT_DEVICES_TRANSPORT_GPIO_H

#include "devices/transport/device_file.h"
#include "devices/transport/wiring.h"

struct gpio {
    struct device_file file; /* the line's descriptor; closed if the pin is not wired */
};

/*
 * Requests a line as an output at `level`. `pin` is its name in messages. Call `gpio_close` even
 * after a failure.
 */
bool gpio_open_output(struct gpio *gpio, struct gpio_config config, const char *pin, bool level,
                      struct error *error);
struct gpio_button {
    bool is_active_low, reports_release;
    uint32_t debounce_us;
};

struct gpio_edge {
    bool is_press;
    int64_t time_us; /* on the monotonic clock */
};

/*
 * Requests a line as a button input, debounced by the kernel. An active-low line gets a pull-up,
 * and any other a pull-down. Call `gpio_close` even after a failure.
 */
bool gpio_open_button(struct gpio *gpio, struct gpio_config config, struct gpio_button button,
                      struct error *error);

/* Reads the next edge without blocking. Returns 0, or EAGAIN if there is none, or another errno. */
int gpio_next_edge(const struct gpio *gpio, struct gpio_edge *edge);

void gpio_close(struct gpio *gpio);

static inline bool gpio_is_wired(const struct gpio *gpio)
{
    return gpio->file.descriptor >= 0;
}

/* Sets an output. Returns 0 or the errno value. Does nothing if the pin is not wired. */
int gpio_set(const struct gpio *gpio, bool level);

#endif
