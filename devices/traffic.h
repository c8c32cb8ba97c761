/*
 * What goes over a bus: messages, joined into transactions. A transaction ends in one STOP (I2C
 * and UFm) or one latch (SPI).
 *
 * Traffic is packed into bytes, the same way in memory as in a stream file. A message is its
 * address, a byte of flags, a 16-bit length and its data. Flag bit 7 ends the transaction; the
 * others are the sender's notes.
 */
#ifndef CUELIGHT_DEVICES_TRAFFIC_H
#define CUELIGHT_DEVICES_TRAFFIC_H

#include "base/bytes.h"

/* On E1.31, a message is a universe's levels, and its address the universe's place on the bus,
 * from 1. */
enum bus_type { BUS_I2C, BUS_UFM, BUS_SPI, BUS_E131, BUS_TYPE_COUNT };

static inline bool bus_has_addresses(enum bus_type type)
{
    return type == BUS_I2C || type == BUS_UFM;
}

enum {
    GENERAL_CALL = 0x00,
    SOFTWARE_RESET = 0x06, /* the one byte of a general call that resets */
    SOFTWARE_RESET_WAIT_US = 1000,
    FIRST_FREE_ADDRESS = 0x08, /* I2C reserves the addresses outside these two */
    LAST_FREE_ADDRESS = 0x77,
    LAST_ADDRESS = 0x7f,
    E131_HEADER_SIZE = 126,
    DMX_SLOTS = 512,
    MESSAGES_PER_STOP = 42, /* the most that Linux takes in one call */
    MESSAGE_HEADER_SIZE = 4,
};

struct message {
    uint8_t address; /* 7-bit; unused on SPI */
    uint8_t notes;   /* 7 bits */
    bool ends_transaction;
    uint16_t size;
    const uint8_t *data;
};

/* Whole messages in memory that someone else owns. Reading uses it up from the front. */
struct traffic {
    const uint8_t *data;
    size_t size;
};

/* Where a bus needs its STOPs. */
struct bus_rules {
    enum bus_type type;
    uint32_t clock_hz;
    bool one_address; /* its adapter cannot join different addresses under one STOP */
};

struct traffic_cost {
    size_t bytes; /* on the wire, addresses included */
    size_t messages, transactions;
    size_t clocks;
};

const char *bus_type_label(enum bus_type type);

/* Appends a message and returns the room for its data; NULL once `packed` has failed. */
uint8_t *traffic_add(struct bytes *packed, uint8_t address, uint8_t notes, size_t size);
void traffic_add_copy(struct bytes *packed, uint8_t address, const uint8_t *data, size_t size);

/* Joins the messages from byte `start` on, anew, into as few transactions as the bus allows. */
void traffic_join(struct bytes *packed, size_t start, const struct bus_rules *rules);

struct traffic traffic_in(const struct bytes *packed);

/* False at the end, and at a message that is cut short: then `traffic` keeps a size. */
bool traffic_next(struct traffic *traffic, struct message *message);
bool traffic_next_transaction(struct traffic *traffic, struct traffic *transaction);

struct traffic_cost traffic_measure(struct traffic traffic, enum bus_type type);
int64_t traffic_duration_us(struct traffic traffic, const struct bus_rules *rules);

#endif
