#include "devices/transport/e131_out.h"

#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "base/udp.h"
#include "devices/transport/e131_packet.h"

/*
 * E1.31 requires the last levels, and the stream termination, to be sent three times. The link's
 * health check provides the keep-alive.
 */
enum { REPEAT_COUNT = 3, REPEAT_AFTER_US = 45000 };

struct universe {
    struct sockaddr_in to;
    struct e131_packet packet;
    uint8_t slots[DMX_SLOTS];
    unsigned send_count;
    int64_t last_sent_us;
};

struct e131_out {
    struct transport base;
    int socket;
    struct universe universes[];
};

static bool send_universe(struct e131_out *out, struct universe *universe)
{
    uint8_t data[E131_MAX_SIZE];
    size_t size = e131_write(&universe->packet, data);
    universe->packet.sequence++;
    universe->send_count++;
    universe->last_sent_us = clock_now_us(out->base.clock);
    return udp_send(out->socket, &universe->to, data, size);
}

static enum transfer send_traffic(struct transport *transport, struct traffic traffic)
{
    struct e131_out *out = (struct e131_out *)transport;
    for (struct message message; traffic_next(&traffic, &message);) {
        if (message.address == 0 || message.address > transport->bus->chip_count ||
            message.size != DMX_SLOTS) {
            return TRANSFER_FAILED;
        }
        struct universe *universe = &out->universes[message.address - 1];
        universe->send_count =
            memcmp(universe->slots, message.data, DMX_SLOTS) == 0 ? universe->send_count : 0;
        memcpy(universe->slots, message.data, DMX_SLOTS);
        if (!send_universe(out, universe)) {
            return TRANSFER_UNREACHABLE;
        }
    }
    return TRANSFER_DONE;
}

/* Ignores failures: the next frame or keep-alive reports them. */
static void repeat_last_levels(struct transport *transport)
{
    struct e131_out *out = (struct e131_out *)transport;
    for (size_t i = 0; i < transport->bus->chip_count; i++) {
        struct universe *universe = &out->universes[i];
        if (universe->send_count > 0 && universe->send_count < REPEAT_COUNT &&
            clock_now_us(transport->clock) >= universe->last_sent_us + REPEAT_AFTER_US) {
            (void)send_universe(out, universe);
        }
    }
}

static void terminate(struct transport *transport)
{
    struct e131_out *out = (struct e131_out *)transport;
    for (size_t i = 0; i < transport->bus->chip_count; i++) {
        struct universe *universe = &out->universes[i];
        for (int packets = 1; universe->send_count > 0 && packets < 2 * REPEAT_COUNT; packets++) {
            universe->packet.terminates = packets >= REPEAT_COUNT;
            (void)send_universe(out, universe);
        }
    }
    close(out->socket);
    free(out);
}

static bool address_universes(struct e131_out *out, struct network_config config,
                              struct error *error)
{
    bool is_multicast = strcasecmp(config.host, "multicast") == 0;
    struct e131_packet packet = {.priority = (uint8_t)config.priority, .slot_count = DMX_SLOTS};
    struct sockaddr_in to = {.sin_family = AF_INET, .sin_port = htons(E131_PORT)};
    if (getrandom(packet.sender, sizeof packet.sender, 0) != sizeof packet.sender) {
        return FAIL_ERRNO(error, config.host, "generate an E1.31 source ID");
    }
    packet.sender[6] = (packet.sender[6] & 0x0f) | 0x40; /* version 4 UUID */
    packet.sender[8] = (packet.sender[8] & 0x3f) | 0x80;
    bool is_valid = is_multicast || udp_address_parse(config.host, E131_PORT, &to, error);
    for (size_t i = 0; i < out->base.bus->chip_count; i++) {
        packet.universe = (uint16_t)out->base.bus->chips[i].options.universe;
        packet.slots = out->universes[i].slots;
        to.sin_addr = is_multicast ? e131_group(packet.universe) : to.sin_addr;
        out->universes[i] = (struct universe){.to = to, .packet = packet};
    }
    return is_valid;
}

struct transport *e131_out_open(struct transport base, struct network_config config,
                                struct error *error)
{
    static const struct transport_ops ops = {
        .send = send_traffic, .service = repeat_last_levels, .close = terminate};
    struct e131_out *out = calloc(1, sizeof *out + base.bus->chip_count * sizeof(struct universe));
    if (!out) {
        error_set(error, "out of memory");
        return NULL;
    }
    out->base = base;
    out->base.ops = &ops;
    if (!address_universes(out, config, error) ||
        (out->socket = udp_open_sender(config.interface, error)) < 0) {
        free(out);
        return NULL;
    }
    return &out->base;
}
