#include "devices/traffic.h"

#include <string.h>

const char *bus_type_label(enum bus_type type)
{
    static const char *const labels[BUS_TYPE_COUNT] = {"I2C", "UFm", "SPI", "E1.31"};
    return labels[type];
}

uint8_t *traffic_add(struct bytes *packed, uint8_t address, uint8_t notes, size_t size)
{
    uint8_t *header = bytes_extend(packed, MESSAGE_HEADER_SIZE + size);
    if (!header) {
        return NULL;
    }
    header[0] = address;
    header[MESSAGE_FLAGS_AT] = notes;
    header[2] = (uint8_t)size;
    header[3] = (uint8_t)(size >> 8);
    return header + MESSAGE_HEADER_SIZE;
}

void traffic_add_copy(struct bytes *packed, uint8_t address, const uint8_t *data, size_t size)
{
    uint8_t *space = traffic_add(packed, address, 0, size);
    if (space) {
        memcpy(space, data, size);
    }
}

struct traffic traffic_in(const struct bytes *packed)
{
    return (struct traffic){packed->data, packed->size};
}

bool traffic_next_transaction(struct traffic *traffic, struct traffic *transaction)
{
    *transaction = *traffic;
    struct message message;
    while (traffic_next(traffic, &message) && !message.ends_transaction) {
    }
    transaction->size -= traffic->size;
    return transaction->size > 0;
}

/* Counts the leading messages that have the same address. */
static size_t count_to_same_address(struct traffic traffic)
{
    size_t count = 0;
    struct message message;
    for (uint8_t address = traffic.data[0];
         traffic_next(&traffic, &message) && message.address == address;) {
        count++;
    }
    return count;
}

/*
 * Returns true if a transaction of `count` messages should end before the next address. A chip
 * whose messages straddle a STOP briefly shows a partial update, so end early if that adds no STOP.
 */
static bool should_end_early(size_t count, struct traffic rest)
{
    size_t space = MESSAGES_PER_STOP - count;
    if (count_to_same_address(rest) <= space) {
        return false;
    }
    size_t left = traffic_measure(rest, BUS_I2C).messages;
    return (left - 1) / MESSAGES_PER_STOP == (left - space - 1) / MESSAGES_PER_STOP;
}

void traffic_join(struct bytes *packed, size_t start, const struct bus_rules *rules)
{
    if (packed->failed || start == packed->size) {
        return;
    }
    struct traffic rest = {packed->data + start, packed->size - start};
    struct message message;
    for (size_t count = 1; traffic_next(&rest, &message); count++) {
        bool ends = rest.size == 0 || !bus_has_addresses(rules->type) || count == MESSAGES_PER_STOP;
        if (!ends && rest.data[0] != message.address) {
            ends = rules->one_address ||
                   (count > MESSAGES_PER_STOP / 2 && should_end_early(count, rest));
        }
        packed->data[message.data - MESSAGE_HEADER_SIZE + MESSAGE_FLAGS_AT - packed->data] =
            (uint8_t)(message.notes | (ends ? FLAG_ENDS_TRANSACTION : 0));
        count = ends ? 0 : count;
    }
}

struct traffic_cost traffic_measure(struct traffic traffic, enum bus_type type)
{
    struct traffic_cost cost = {0};
    struct message message;
    while (traffic_next(&traffic, &message)) {
        cost.bytes += message.size;
        cost.messages++;
        cost.transactions += message.ends_transaction;
    }
    cost.bytes += cost.messages * (bus_has_addresses(type) ? 1
                                   : type == BUS_E131      ? E131_HEADER_SIZE
                                                           : 0);
    cost.clocks = traffic_clocks(type, cost.bytes, cost.messages, cost.transactions);
    return cost;
}

int64_t traffic_duration_us(struct traffic traffic, const struct bus_rules *rules)
{
    return bus_rules_duration_us(rules, traffic_measure(traffic, rules->type).clocks);
}
