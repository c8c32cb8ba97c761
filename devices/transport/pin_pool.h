/*
 * The control pins that a rig has open. Several buses may be wired to one pin, but Linux grants a
 * GPIO line only once, and one bus must not switch a pin while another still depends on it.
 */
#ifndef CUELIGHT_DEVICES_TRANSPORT_PIN_POOL_H
#define CUELIGHT_DEVICES_TRANSPORT_PIN_POOL_H

#include <pthread.h>

#include "base/arena.h"
#include "devices/transport/gpio.h"

enum pin_role { PIN_RESET, PIN_OUTPUT_ENABLE, PIN_GSCLK, PIN_ROLE_COUNT };

struct pooled_pin {
    enum pin_role role;
    const char *path;
    int number;       /* a GPIO line, or for GSCLK a PWM channel */
    struct gpio gpio; /* unless it is GSCLK */
    struct pooled_pin *next;

    /* Numbers of buses. The pool's lock guards the last two, since buses have their own threads. */
    unsigned users, started, finished;
};

/* Initialise it with PIN_POOL_EMPTY. It must outlive the transports that use it. */
struct pin_pool {
    pthread_mutex_t lock;
    struct pooled_pin *first;
    struct arena arena;
};

#define PIN_POOL_EMPTY ((struct pin_pool){.lock = PTHREAD_MUTEX_INITIALIZER})

/*
 * Returns the pin, which the pool owns, or NULL with `error` set. The first call for a GPIO line
 * requests it as a high output.
 */
struct pooled_pin *pin_pool_get(struct pin_pool *pool, enum pin_role role, const char *path,
                                int number, struct error *error);

/* Releases every line. */
void pin_pool_free(struct pin_pool *pool);

#endif
