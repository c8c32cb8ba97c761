/* Non-blocking UDP over IPv4. */
#ifndef CUELIGHT_BASE_UDP_H
#define CUELIGHT_BASE_UDP_H

#include <netinet/in.h>
#include <stdint.h>

#include "base/array.h"
#include "base/error.h"

enum { MAX_DATAGRAM_SIZE = 1500 };

/* Parses "192.0.2.7" or "192.0.2.7:5568". The first form uses `default_port`. */
bool udp_address_parse(const char *text, uint16_t default_port, struct sockaddr_in *address,
                       struct error *error);

/* Sets "ADDRESS: cannot ACTION: reason" from errno, with a hint, and returns false. */
bool socket_fail(const struct sockaddr_in *address, const char *action, struct error *error);

/*
 * Returns a socket for sending, which the caller closes, or -1 with `error` set. `interface` is the
 * local address to send from, or NULL for any.
 */
int udp_open_sender(const char *interface, struct error *error);

/*
 * Returns false with errno set on failure. A full send queue drops the datagram, as the network
 * might, and counts as success.
 */
bool udp_send(int sender, const struct sockaddr_in *to, const void *data, size_t size);

/* Receives on one port, at one address and any multicast groups. A zeroed listener is closed. */
struct udp_listener {
    struct sockaddr_in address;
    ARRAY_OF(int) sockets;
};

/*
 * Binds to `address`. `shares_port` lets other programs bind it too, as lighting protocols expect.
 * Call `udp_close` even after a failure.
 */
bool udp_listen(struct udp_listener *listener, struct sockaddr_in address, bool shares_port,
                struct error *error);

/* Joins a multicast group on the listener's interface. Does nothing on loopback. */
bool udp_join(struct udp_listener *listener, struct in_addr group, struct error *error);
void udp_close(struct udp_listener *listener);

typedef void datagram_handler(void *context, const uint8_t *data, size_t size);

/*
 * Calls `handler` for each waiting datagram, up to a limit so that a flood cannot block the caller.
 * A datagram longer than MAX_DATAGRAM_SIZE is delivered with size 0.
 */
void udp_receive(const struct udp_listener *listener, datagram_handler *handler, void *context);

/* Returns the number of datagrams that Linux dropped because a receive buffer was full. */
uint64_t udp_overflows(const struct udp_listener *listener);

#endif
