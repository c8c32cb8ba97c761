/* The data packet of ANSI E1.31 (streaming ACN, or sACN). */
#ifndef CUELIGHT_DEVICES_TRANSPORT_E131_PACKET_H
#define CUELIGHT_DEVICES_TRANSPORT_E131_PACKET_H

#include <netinet/in.h>

#include "devices/traffic.h"

enum {
    E131_PORT = 5568,
    E131_MAX_SIZE = E131_HEADER_SIZE + DMX_SLOTS,
    E131_ID_SIZE = 16,
    E131_MAX_PRIORITY = 200,
    E131_LAST_UNIVERSE = 63999
};

struct e131_packet {
    uint8_t sender[E131_ID_SIZE];
    uint16_t universe;
    uint8_t priority, sequence;
    bool terminates;
    const uint8_t *slots;
    size_t slot_count;
};

enum packet_status {
    PACKET_ACCEPTED,
    PACKET_IGNORED, /* valid, but not relevant */
    PACKET_MALFORMED,
};

/* Serialises a packet into `data`, and returns its size, which is at most E131_MAX_SIZE. */
size_t e131_write(const struct e131_packet *packet, uint8_t *data);

/*
 * Parses a datagram. Preview data and other start codes give PACKET_IGNORED. On success,
 * `packet->slots` points into `data`.
 */
enum packet_status e131_read(const uint8_t *data, size_t size, struct e131_packet *packet);

/* Returns the multicast address of a universe. */
struct in_addr e131_group(unsigned universe);

#endif
