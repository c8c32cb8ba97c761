/* The interface to the chips of one bus: a Linux device file and its pins, a socket, or a model. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_TRANSPORT_H
#define CUELIGHT_DEVICES_TRANSPORT_TRANSPORT_H

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"
#include "devices/bus_setup.h"

/* After any result except TRANSFER_DONE, an unknown part of the traffic has reached the chips. */
enum transfer {
    TRANSFER_DONE,
    TRANSFER_NO_ANSWER,
    TRANSFER_TIMED_OUT,
    TRANSFER_FAILED,
    TRANSFER_UNREACHABLE, /* a network send failed */
    TRANSFER_UNPLUGGED,   /* the device file is closed until `reopen` succeeds */
};

/* The first member of every transport's struct. Only one thread may use it at a time. */
struct transport {
    const struct transport_ops *ops;
    const char *name; /* used in messages */
    const struct bus_setup *bus;
    const struct clock *clock;
    const struct log_sink *log_sink;
    struct pin_pool *pin_pool;
    struct control_pins *pins; /* or NULL */

    struct short_string controller; /* that drives its wire, such as "i2c-1"; "" if unknown */
    bool is_branch;                 /* it is behind a multiplexer */
};

struct transport_ops {
    bool has_physical_clock; /* so its transfers can be slower than the rig's "clock" */

    /* Sends whole transactions, stopping at the first that fails. */
    enum transfer (*send)(struct transport *transport, struct traffic traffic);

    /* I2C: writes the control byte, and reads up to 32 bytes. */
    enum transfer (*read)(struct transport *transport, uint8_t address, uint8_t control,
                          uint8_t *data, size_t size);

    /* SPI: shifts `data` out, replaces it with the bytes received, and latches. */
    enum transfer (*exchange)(struct transport *transport, uint8_t *data, size_t size);

    /* Optional. Checks that the setup's addresses are usable, after they have changed. */
    bool (*check_addresses)(struct transport *transport, struct error *error);

    /* Optional. Called between frames. */
    void (*service)(struct transport *transport);

    bool (*reopen)(struct transport *transport, struct error *error);
    void (*close)(struct transport *transport);
};

static inline enum transfer transport_send(struct transport *transport, struct traffic traffic)
{
    return transport->ops->send(transport, traffic);
}

/* Sends one message as a transaction of its own. */
enum transfer transport_write(struct transport *transport, uint8_t address, const uint8_t *data,
                              size_t size);

/*
 * Sends one setup step to chips `first` to `first + count - 1`, and waits as long as the step
 * requires. `states` covers the whole bus.
 */
enum transfer transport_send_step(struct transport *transport, enum setup_step step,
                                  const struct chip_state *states, size_t first, size_t count);

/* Closes and frees the transport. `transport` may be NULL. */
void transport_close(struct transport *transport);

#endif
