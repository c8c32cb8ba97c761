#include "base/udp.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/sock_diag.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

enum { MAX_DATAGRAMS_PER_CALL = 256, RECEIVE_BUFFER_BYTES = 1 << 20 };

bool udp_address_parse(const char *text, uint16_t default_port, struct sockaddr_in *address,
                       struct error *error)
{
    size_t length = strcspn(text, ":");
    char *rest = NULL;
    long port = text[length] ? strtol(text + length + 1, &rest, 10) : default_port;
    *address = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
    return (inet_pton(AF_INET, format_text("%.*s", (int)length, text).text, &address->sin_addr) ==
                1 &&
            port > 0 && port <= UINT16_MAX && !(rest && *rest)) ||
           FAIL(error,
                "\"%s\" is not an IPv4 address; write it as 192.168.1.20, or with a port, as "
                "192.168.1.20:5568",
                text);
}

bool socket_fail(const struct sockaddr_in *address, const char *action, struct error *error)
{
    char text[INET_ADDRSTRLEN] = "";
    int code = errno;
    inet_ntop(AF_INET, &address->sin_addr, text, sizeof text);
    const char *hint = code == EADDRINUSE ? "; stop the program that has this port"
                       : code == EADDRNOTAVAIL || code == ENODEV
                           ? "; give one of this machine's addresses, which `ip address` lists"
                           : "";
    return FAIL(error, "%s:%u: cannot %s: %s%s", text, ntohs(address->sin_port), action,
                strerror(code), hint);
}

int udp_open_sender(const char *interface, struct error *error)
{
    struct sockaddr_in local = {.sin_family = AF_INET};
    if (interface && !udp_address_parse(interface, 1, &local, error)) {
        return -1;
    }
    local.sin_port = 0;
    int sender = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (sender >= 0 && (!interface || (bind(sender, (struct sockaddr *)&local, sizeof local) == 0 &&
                                       setsockopt(sender, IPPROTO_IP, IP_MULTICAST_IF,
                                                  &local.sin_addr, sizeof local.sin_addr) == 0))) {
        return sender;
    }
    (void)socket_fail(&local, "send", error);
    if (sender >= 0) {
        close(sender);
    }
    return -1;
}

bool udp_send(int sender, const struct sockaddr_in *to, const void *data, size_t size)
{
    return sendto(sender, data, size, MSG_NOSIGNAL, (const struct sockaddr *)to, sizeof *to) >= 0 ||
           errno == EAGAIN || errno == ENOBUFS;
}

static bool add_socket(struct udp_listener *listener, struct sockaddr_in address, int shares_port,
                       struct error *error)
{
    const int only_own_groups = 0;
    if (!ARRAY_RESERVE(&listener->sockets, listener->sockets.count + 1)) {
        return FAIL_NO_MEMORY(error);
    }
    int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor >= 0) {
        listener->sockets.items[listener->sockets.count++] = descriptor;
        /* Holds a burst while a show opens. Linux gives as much of this as it allows. */
        (void)setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, &(int){RECEIVE_BUFFER_BYTES},
                         sizeof(int));
    }
    return (descriptor >= 0 &&
            setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &shares_port, sizeof shares_port) ==
                0 &&
            setsockopt(descriptor, IPPROTO_IP, IP_MULTICAST_ALL, &only_own_groups,
                       sizeof only_own_groups) == 0 &&
            bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0) ||
           socket_fail(&address, "listen", error);
}

bool udp_listen(struct udp_listener *listener, struct sockaddr_in address, bool shares_port,
                struct error *error)
{
    *listener = (struct udp_listener){.address = address};
    return add_socket(listener, address, shares_port, error);
}

/* Each group needs its own socket, since a bound socket receives only for its own address. */
bool udp_join(struct udp_listener *listener, struct in_addr group, struct error *error)
{
    struct sockaddr_in address = listener->address;
    struct ip_mreq membership = {group, address.sin_addr};
    if (ntohl(address.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET) {
        return true;
    }
    address.sin_addr = group;
    return add_socket(listener, address, true, error) &&
           (setsockopt(listener->sockets.items[listener->sockets.count - 1], IPPROTO_IP,
                       IP_ADD_MEMBERSHIP, &membership, sizeof membership) == 0 ||
            socket_fail(&address, "join the group", error));
}

void udp_close(struct udp_listener *listener)
{
    for (size_t i = 0; i < listener->sockets.count; i++) {
        close(listener->sockets.items[i]);
    }
    free(listener->sockets.items);
    *listener = (struct udp_listener){0};
}

void udp_receive(const struct udp_listener *listener, datagram_handler *handler, void *context)
{
    uint8_t data[MAX_DATAGRAM_SIZE];
    for (size_t i = 0; i < listener->sockets.count; i++) {
        ssize_t size;
        for (int received = 0;
             received < MAX_DATAGRAMS_PER_CALL &&
             (size = recv(listener->sockets.items[i], data, sizeof data, MSG_TRUNC)) >= 0;
             received++) {
            handler(context, data, size <= MAX_DATAGRAM_SIZE ? (size_t)size : 0);
        }
    }
}

uint64_t udp_overflows(const struct udp_listener *listener)
{
    uint64_t dropped = 0;
    for (size_t i = 0; i < listener->sockets.count; i++) {
        uint32_t meminfo[SK_MEMINFO_VARS] = {0};
        socklen_t size = sizeof meminfo;
        dropped +=
            getsockopt(listener->sockets.items[i], SOL_SOCKET, SO_MEMINFO, meminfo, &size) == 0
                ? meminfo[SK_MEMINFO_DROPS]
                : 0;
    }
    return dropped;
}
