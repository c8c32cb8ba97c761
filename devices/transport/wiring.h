/* Where a bus is connected to this machine. A NULL path stands for a pin that is not. */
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
    const char *host;      /* an IPv4 address, perhaps with a port; or "multicast" */
    const char *interface; /* this machine's address to send from; or NULL */
    int priority;
};

struct wiring {
    const char *path;
    struct gpio_place reset, output_enable, latch;
    struct pwm_place gsclk;
    struct network_place network;
};

#endif
