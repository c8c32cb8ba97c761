/* The Falcon Player MultiSync packets that give the current sequence and position. */
#ifndef CUELIGHT_ENGINE_CONTROL_MULTISYNC_H
#define CUELIGHT_ENGINE_CONTROL_MULTISYNC_H

#include "base/text.h"
#include "devices/transport/e131_packet.h"

#define MULTISYNC_GROUP "239.70.80.80"

enum { MULTISYNC_PORT = 32320, MULTISYNC_MAX_SIZE = 17 + sizeof(struct short_string) };

enum sync_action { SYNC_START, SYNC_STOP, SYNC_POSITION, SYNC_OPEN, SYNC_BLANK };

struct sync_packet {
    enum sync_action action;
    uint32_t frame;
    float seconds;
    struct short_string file;
};

/* Serialises any action except SYNC_BLANK. Returns the size, at most MULTISYNC_MAX_SIZE. */
size_t multisync_write(const struct sync_packet *packet, uint8_t *data);

/* Parses a datagram. Media sync, SYNC_OPEN and other packet types give PACKET_IGNORED. */
enum packet_status multisync_read(const uint8_t *data, size_t size, struct sync_packet *packet);

#endif
