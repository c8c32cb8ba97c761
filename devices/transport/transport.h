/* The way to the chips of one bus: a Linux device file and its pins, or a simulation. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_TRANSPORT_H
#define CUELIGHT_DEVICES_TRANSPORT_TRANSPORT_H

#include "base/clock.h"
#include "base/log.h"
#include "devices/bus_setup.h"

/* After any but the first, an unknown part of the traffic has reached the chips. */
enum transfer {
    TRANSFER_DONE,
    TRANSFER_NO_ANSWER,
    TRANSFER_TIMED_OUT,
    TRANSFER_FAILED,
    TRANSFER_UNREACHABLE, /* on a network */
    TRANSFER_UNPLUGGED,   /* the device file is closed until `reopen` succeeds */
};

/* Every kind of transport starts with this. One thread uses it at a time. */
struct transport {
    const struct transport_ops *ops;
    const char *name; /* in messages */
    const struct bus_setup *bus;
    const struct clock *clock;
    const struct log_sink *log_sink;
    struct control_pins *pins; /* or NULL */
};

struct transport_ops {
    /* Whole transactions, as far as the first that fails. */
    enum transfer (*send)(struct transport *transport, struct traffic traffic);

    /* I2C: writes the control byte, and reads up to 32 bytes. */
    enum transfer (*read)(struct transport *transport, uint8_t address, uint8_t control,
                          uint8_t *data, size_t size);

    /* SPI: shifts `data` in, replaces it with what comes out, and latches. */
    enum transfer (*exchange)(struct transport *transport, uint8_t *data, size_t size);

    /* Optional. Whether the set-up's addresses may be used, after a change to them. */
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

/* One message, as a transaction of its own. */
enum transfer transport_write(struct transport *transport, uint8_t address, const uint8_t *data,
                              size_t size);

/* One step of the set-up, for chips `first` to `first + count - 1`. `states` is the whole bus's. */
enum transfer transport_send_step(struct transport *transport, enum setup_step step,
                                  const struct chip_state *states, size_t first, size_t count);

/* Takes NULL. */
void transport_close(struct transport *transport);

#endif
