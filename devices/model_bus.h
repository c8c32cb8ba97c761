/* The models of one bus's chips, wired together. */
#ifndef CUELIGHT_DEVICES_MODEL_BUS_H
#define CUELIGHT_DEVICES_MODEL_BUS_H

#include "devices/bus_setup.h"
#include "devices/model.h"

struct model_bus {
    enum bus_type type;
    struct model **models; /* on SPI, the first is nearest the host */
    size_t count;
    struct model **addressed; /* the models that the current message is for */
    size_t addressed_count;
    bool unanswered; /* some message went to an address that no chip has */
};

/*
 * Creates a model of each chip, in its power-up state. Returns false if memory runs out. Call
 * `model_bus_free` in either case.
 */
bool model_bus_init(struct model_bus *bus, enum bus_type type, const struct chip_setup *setups,
                    size_t count);
void model_bus_free(struct model_bus *bus);

/* Single bus operations. `start` and `write` return true if any chip acknowledges. */
bool model_bus_start(struct model_bus *bus, uint8_t address, bool read);
bool model_bus_write(struct model_bus *bus, uint8_t byte);
uint8_t model_bus_read(struct model_bus *bus);
void model_bus_shift(struct model_bus *bus, uint8_t *data, size_t size);
void model_bus_stop(struct model_bus *bus);

/* Sends one message, without a STOP or latch. Returns false if an I2C byte is not acknowledged. */
bool model_bus_deliver(struct model_bus *bus, const struct message *message);

/*
 * Sends whole transactions. Like an I2C master, it abandons a transaction at a NACK. Returns false
 * if that happened.
 */
bool model_bus_send(struct model_bus *bus, struct traffic traffic);

/*
 * Sends the full setup that leads to `states`, and calls `model_bus_load_start_frames`. Returns
 * false if memory runs out.
 */
bool model_bus_restore(struct model_bus *bus, const struct bus_setup *setup,
                       const struct chip_state *states);

/* Copies the part of `states` that no message carries: the start frame of each breath. */
void model_bus_load_start_frames(struct model_bus *bus, const struct chip_state *states);

/* Reads each model's registers into `states`, which has an entry for each chip. */
void model_bus_get_states(const struct model_bus *bus, struct chip_state *states);

#endif
