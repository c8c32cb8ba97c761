/* How a bus is connected to this machine. A NULL path means that the pin is not wired. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_WIRING_H
#define CUELIGHT_DEVICES_TRANSPORT_WIRING_H

#include <stdint.h>

struct gpio_place {
    const char *path; /* /dev/gpiochip0 */
    int line;
};

struct pwm_place {
    const char *path; /* /sys/class/pwm/pwmchip0 */
    int channel;
    int clock_hz;
};

struct network_place {
    const char *host;      /* an IPv4 address with an optional port, or "multicast" */
    const char *interface; /* the local address to send from, or NULL */
    int priority;
};

struct wiring {
    const char *path;
    struct gpio_place reset, output_enable, latch;
    struct pwm_place gsclk;
    struct network_place network;
};

#endif
