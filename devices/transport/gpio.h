/* One GPIO line, through the kernel's v2 ioctls. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_GPIO_H
#define CUELIGHT_DEVICES_TRANSPORT_GPIO_H

#include "devices/transport/device_file.h"
#include "devices/transport/wiring.h"

struct gpio {
    struct device_file file; /* the line's own; closed for a pin that is not wired */
};

/* Takes a line as an output at `level`. `pin` names it in messages. Close it either way. */
bool gpio_open_output(struct gpio *gpio, struct gpio_place place, const char *pin, bool level,
                      struct error *error);
/* Takes a line as a button, which Linux debounces. A low one is pulled up. Close it either way. */
bool gpio_open_button(struct gpio *gpio, struct gpio_place place, bool is_active_low,
                      uint32_t debounce_us, struct error *error);

/* Returns 0, with the time of the next press on the monotonic clock; EAGAIN for none; or another
 * errno. */
int gpio_next_press(const struct gpio *gpio, int64_t *time_us);

void gpio_close(struct gpio *gpio);

static inline bool gpio_is_wired(const struct gpio *gpio)
{
    return gpio->file.descriptor >= 0;
}

/* Returns 0 or the errno. It does nothing for a pin that is not wired. */
int gpio_set(const struct gpio *gpio, bool level);

#endif
