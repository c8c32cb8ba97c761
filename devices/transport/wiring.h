/* How a bus is connected to the host. A NULL path means that the pin is not wired. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_WIRING_H
#define CUELIGHT_DEVICES_TRANSPORT_WIRING_H

#include "base/text.h"

struct gpio_config {
    const char *path; /* /dev/gpiochip0 */
    int line;
};

struct pwm_config {
    const char *path; /* /sys/class/pwm/pwmchip0 */
    int channel;
    int clock_hz;
};

struct network_config {
    const char *host;      /* an IPv4 address with an optional port, or "multicast" */
    const char *interface; /* the local address to send from, or NULL */
    int priority;
};

struct wiring {
    const char *path;
    struct gpio_config reset, output_enable, latch;
    struct pwm_config gsclk;
    struct network_config network;
};

/* Returns the controller of a spidev file, such as "spi0" for "spidev0.1", or "" if unknown. */
struct short_string spi_controller_of(const char *path);

#endif
