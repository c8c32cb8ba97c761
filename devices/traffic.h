/*
 * Bus traffic: messages, grouped into transactions. A transaction ends with one STOP (I2C and UFm)
 * or one latch (SPI).
 *
 * Traffic has the same packed form in memory and in a stream file. A message is its address, a
 * flags byte, a 16-bit length and its data. Flag bit 7 ends the transaction; the other bits are
 * annotations for the sender's own use.
 */
#ifndef CUELIGHT_DEVICES_TRAFFIC_H
#define CUELIGHT_DEVICES_TRAFFIC_H

#include "base/bytes.h"

/*
 * On E1.31, a message holds a universe's levels, and its address is the universe's 1-based index on
 * the bus.
 */
enum bus_type { BUS_I2C, BUS_UFM, BUS_SPI, BUS_E131, BUS_TYPE_COUNT };

static inline bool bus_has_addresses(enum bus_type type)
{
    return type == BUS_I2C || type == BUS_UFM;
}

enum {
    GENERAL_CALL = 0x00,
    SOFTWARE_RESET = 0x06, /* the general call's data byte for a reset */
    SOFTWARE_RESET_WAIT_US = 1000,
    FIRST_FREE_ADDRESS = 0x08, /* I2C reserves the addresses outside this range */
    LAST_FREE_ADDRESS = 0x77,
    LAST_ADDRESS = 0x7f,
    E131_HEADER_SIZE = 126,
    DMX_SLOTS = 512,
    MESSAGES_PER_STOP = 42, /* Linux's limit for one I2C_RDWR call */
    MESSAGE_HEADER_SIZE = 4,
    MESSAGE_FLAGS_AT = 1,
    FLAG_ENDS_TRANSACTION = 0x80,
};

struct message {
    uint8_t address; /* 7-bit; unused on SPI */
    uint8_t notes;   /* 7 bits of annotations; not sent */
    bool ends_transaction;
    uint16_t size;
    const uint8_t *data;
};

/* A view of packed messages; it does not own them. Reading advances it. */
struct traffic {
    const uint8_t *data;
    size_t size;
};

/* The bus properties that determine transaction boundaries and timing. */
struct bus_rules {
    enum bus_type type;
    uint32_t clock_hz;
    bool one_address; /* the adapter allows only one address in a transaction */
};

struct traffic_cost {
    size_t bytes; /* on the wire, addresses included */
    size_t messages, transactions;
    size_t clocks;
};

const char *bus_type_label(enum bus_type type);

/* Appends a message header and returns the space for its data, or NULL if `packed` has failed. */
uint8_t *traffic_add(struct bytes *packed, uint8_t address, uint8_t notes, size_t size);
void traffic_add_copy(struct bytes *packed, uint8_t address, const uint8_t *data, size_t size);

/* Regroups the messages from offset `start` into as few transactions as the bus allows. */
void traffic_join(struct bytes *packed, size_t start, const struct bus_rules *rules);

/* Returns a view of `packed`, valid until that changes. */
struct traffic traffic_in(const struct bytes *packed);

/*
 * Reads the next message. Returns false at the end, or at a truncated message, in which case
 * `traffic->size` stays above zero.
 */
static inline bool traffic_next(struct traffic *traffic, struct message *message)
{
    if (traffic->size < MESSAGE_HEADER_SIZE) {
        return false;
    }
    const uint8_t *header = traffic->data;
    *message = (struct message){
        .address = header[0],
        .notes = (uint8_t)(header[MESSAGE_FLAGS_AT] & ~FLAG_ENDS_TRANSACTION),
        .ends_transaction = header[MESSAGE_FLAGS_AT] & FLAG_ENDS_TRANSACTION,
        .size = (uint16_t)(header[2] | header[3] << 8),
        .data = header + MESSAGE_HEADER_SIZE,
    };
    if (message->size > traffic->size - MESSAGE_HEADER_SIZE) {
        return false;
    }
    traffic->data += MESSAGE_HEADER_SIZE + message->size;
    traffic->size -= MESSAGE_HEADER_SIZE + message->size;
    return true;
}

/* Reads the next transaction as a view of its own. Returns false at the end. */
bool traffic_next_transaction(struct traffic *traffic, struct traffic *transaction);

/* An addressed bus adds an ACK bit to each byte, and one clock for each START and STOP. */
static inline size_t traffic_clocks(enum bus_type type, size_t bytes, size_t messages,
                                    size_t transactions)
{
    return bus_has_addresses(type) ? 9 * bytes + messages + transactions : 8 * bytes;
}

/* Rounds up. */
static inline int64_t bus_rules_duration_us(const struct bus_rules *rules, size_t clocks)
{
    return ((int64_t)clocks * 1000000 + rules->clock_hz - 1) / rules->clock_hz;
}

struct traffic_cost traffic_measure(struct traffic traffic, enum bus_type type);
int64_t traffic_duration_us(struct traffic traffic, const struct bus_rules *rules);

#endif
