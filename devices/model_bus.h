/* The models of one bus's chips, wired together. */
#ifndef CUELIGHT_DEVICES_MODEL_BUS_H
#define CUELIGHT_DEVICES_MODEL_BUS_H

#include "devices/bus_setup.h"
#include "devices/model.h"

struct model_bus {
    enum bus_type type;
    struct model **models; /* on SPI, the first is nearest the host */
    size_t count;
    struct model **addressed; /* those that the current message is for */
    size_t addressed_count;
    bool unanswered; /* some message went to an address that no chip has */
};

/* Chips just powered up. False when memory runs out; free the bus either way. */
bool model_bus_init(struct model_bus *bus, enum bus_type type, const struct chip_setup *setups,
                    size_t count);
void model_bus_free(struct model_bus *bus);

/* The wire, step by step. `start` and `write` return whether any chip acknowledges. */
bool model_bus_start(struct model_bus *bus, uint8_t address, bool read);
bool model_bus_write(struct model_bus *bus, uint8_t byte);
uint8_t model_bus_read(struct model_bus *bus);
void model_bus_shift(struct model_bus *bus, uint8_t *data, size_t size);
void model_bus_stop(struct model_bus *bus);

/* A message without its STOP or latch. False where an I2C byte is not acknowledged. */
bool model_bus_deliver(struct model_bus *bus, const struct message *message);

/* Whole transactions. Like an I2C master, it drops the rest of one at a NACK, and is then false. */
bool model_bus_send(struct model_bus *bus, struct traffic traffic);

/* Sends the whole set-up that leads to `states`, and then `model_bus_recall`. Returns false if
 * memory runs out. */
bool model_bus_restore(struct model_bus *bus, const struct bus_setup *setup,
                       const struct chip_state *states);

/* Gives the models the part of `states` that no message carries: when each breath began. */
void model_bus_recall(struct model_bus *bus, const struct chip_state *states);

void model_bus_get_states(const struct model_bus *bus, struct chip_state *states);

#endif
