/*
 * A packet has three layers: root, framing and DMP. Each starts with its length to the end of the
 * packet, and its vector. Integers are big-endian.
 */
#include "devices/transport/e131_packet.h"

#include <string.h>

enum {
    ROOT_AT = 16,
    SENDER_AT = 22,
    FRAMING_AT = 38,
    NAME_AT = 44,
    PRIORITY_AT = 108,
    SEQUENCE_AT = 111,
    OPTIONS_AT = 112,
    UNIVERSE_AT = 113,
    DMP_AT = 115,
    COUNT_AT = 123, /* counts the start code and the slots */
    START_CODE_AT = 125,

    LENGTH_FLAGS = 0x7000,
    ROOT_DATA = 4,
    ROOT_EXTENDED = 8,
    FRAMING_DATA = 2,
    OPTION_PREVIEW = 0x80,
    OPTION_TERMINATED = 0x40,
};

static const uint8_t preamble[ROOT_AT] = "\0\x10\0\0ASC-E1.17\0\0";
/* The DMP header: set properties from address 0, in steps of 1. */
static const uint8_t set_properties[] = {0x02, 0xa1, 0, 0, 0, 1};
static const size_t layers[] = {ROOT_AT, FRAMING_AT, DMP_AT};

static void put_16(uint8_t *data, size_t value)
{
    data[0] = (uint8_t)(value >> 8);
    data[1] = (uint8_t)value;
}

static size_t get_16(const uint8_t *data)
{
    return (size_t)data[0] << 8 | data[1];
}

static size_t vector_of(const uint8_t *layer)
{
    return get_16(layer + 2) << 16 | get_16(layer + 4);
}

size_t e131_write(const struct e131_packet *packet, uint8_t *data)
{
    size_t size = E131_HEADER_SIZE + packet->slot_count;
    memset(data, 0, E131_HEADER_SIZE);
    memcpy(data, preamble, sizeof preamble);
    for (size_t i = 0; i < sizeof layers / sizeof layers[0]; i++) {
        put_16(data + layers[i], LENGTH_FLAGS | (size - layers[i]));
    }
    put_16(data + ROOT_AT + 4, ROOT_DATA);
    memcpy(data + SENDER_AT, packet->sender, E131_ID_SIZE);
    put_16(data + FRAMING_AT + 4, FRAMING_DATA);
    memcpy(data + NAME_AT, "Cuelight", sizeof "Cuelight");
    data[PRIORITY_AT] = packet->priority;
    data[SEQUENCE_AT] = packet->sequence;
    data[OPTIONS_AT] = packet->terminates ? OPTION_TERMINATED : 0;
    put_16(data + UNIVERSE_AT, packet->universe);
    memcpy(data + DMP_AT + 2, set_properties, sizeof set_properties);
    put_16(data + COUNT_AT, packet->slot_count + 1);
    memcpy(data + E131_HEADER_SIZE, packet->slots, packet->slot_count);
    return size;
}

/* Some senders pad packets or always give full-size layer lengths, so trust only the slot count. */
enum packet_status e131_read(const uint8_t *data, size_t size, struct e131_packet *packet)
{
    if (size < FRAMING_AT || memcmp(data, preamble, sizeof preamble) != 0) {
        return PACKET_MALFORMED;
    }
    if (vector_of(data + ROOT_AT) == ROOT_EXTENDED) {
        return PACKET_IGNORED;
    }
    if (size < E131_HEADER_SIZE || vector_of(data + ROOT_AT) != ROOT_DATA ||
        vector_of(data + FRAMING_AT) != FRAMING_DATA ||
        memcmp(data + DMP_AT + 2, set_properties, sizeof set_properties) != 0) {
        return PACKET_MALFORMED;
    }
    *packet = (struct e131_packet){.universe = (uint16_t)get_16(data + UNIVERSE_AT),
                                   .priority = data[PRIORITY_AT],
                                   .sequence = data[SEQUENCE_AT],
                                   .terminates = data[OPTIONS_AT] & OPTION_TERMINATED,
                                   .slots = data + E131_HEADER_SIZE,
                                   .slot_count = get_16(data + COUNT_AT) - 1};
    memcpy(packet->sender, data + SENDER_AT, E131_ID_SIZE);
    if (packet->slot_count > DMX_SLOTS || packet->slot_count > size - E131_HEADER_SIZE ||
        packet->priority > E131_MAX_PRIORITY || packet->universe == 0 ||
        packet->universe > E131_LAST_UNIVERSE) {
        return PACKET_MALFORMED;
    }
    return data[OPTIONS_AT] & OPTION_PREVIEW || (data[START_CODE_AT] != 0 && !packet->terminates)
               ? PACKET_IGNORED
               : PACKET_ACCEPTED;
}

struct in_addr e131_group(unsigned universe)
{
    return (struct in_addr){htonl(0xefff0000 | universe)};
}
