/* UDP over IPv4. Nothing here waits. */
#ifndef CUELIGHT_BASE_UDP_H
#define CUELIGHT_BASE_UDP_H

#include <netinet/in.h>
#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

enum { MAX_DATAGRAM_SIZE = 1500 };

/* "192.0.2.7" or "192.0.2.7:5568". */
bool udp_address_parse(const char *text, uint16_t usual_port, struct sockaddr_in *address,
                       struct error *error);

/* A socket to send from, or -1. `interface` is this machine's address, or NULL. */
int udp_open_sender(const char *interface, struct error *error);

/* A full queue loses the datagram, as the network might, and is no failure. */
bool udp_send(int sender, const struct sockaddr_in *to, const void *data, size_t size);

/* One port, on one address and in any multicast groups. A zeroed one hears nothing. */
struct udp_listener {
    struct sockaddr_in address;
    ARRAY_OF(int) sockets;
};

/* `shares_port` with other programs, as the lighting protocols do. Close it either way. */
bool udp_listen(struct udp_listener *listener, struct sockaddr_in address, bool shares_port,
                struct error *error);

/* Through the listener's own address. On loopback it does nothing. */
bool udp_join(struct udp_listener *listener, struct in_addr group, struct error *error);
void udp_close(struct udp_listener *listener);

typedef void datagram_taker(void *context, const uint8_t *data, size_t size);

/* Passes on what has come, but only so much that a flood cannot hold the caller. One that is too
 * long arrives empty. */
void udp_receive(const struct udp_listener *listener, datagram_taker *take, void *context);

/* Those that Linux has thrown away for lack of room. */
uint64_t udp_overflows(const struct udp_listener *listener);

#endif
