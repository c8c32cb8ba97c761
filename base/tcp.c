#include "base/tcp.h"

#include "base/udp.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#define FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)

enum { BACKLOG = 16, KEEP_ALIVE_S = 5 };

/* Lets a peer that has lost power be noticed. Without this, it only takes longer. */
static int keep_alive(int connection)
{
    if (connection >= 0) {
        (void)setsockopt(connection, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
        (void)setsockopt(connection, IPPROTO_TCP, TCP_KEEPIDLE, &(int){KEEP_ALIVE_S}, sizeof(int));
        (void)setsockopt(connection, IPPROTO_TCP, TCP_KEEPINTVL, &(int){1}, sizeof(int));
    }
    return connection;
}

int tcp_listen(struct sockaddr_in address, struct error *error)
{
    int listener = socket(AF_INET, SOCK_STREAM | FLAGS, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
        listen(listener, BACKLOG) == 0) {
        return listener;
    }
    (void)socket_fail(&address, "listen", error);
    if (listener >= 0) {
        close(listener);
    }
    return -1;
}

int tcp_accept(int listener)
{
    return keep_alive(accept4(listener, NULL, NULL, FLAGS));
}

int tcp_connect(struct sockaddr_in address)
{
    int connection = socket(AF_INET, SOCK_STREAM | FLAGS, 0);
    if (connection >= 0 && connect(connection, (struct sockaddr *)&address, sizeof address) != 0 &&
        errno != EINPROGRESS) {
        close(connection);
        return -1;
    }
    return keep_alive(connection);
}

/* Without a server, a socket on loopback can be given the server's port, and connect to itself. */
bool tcp_is_connected(int connection)
{
    struct sockaddr_in own = {0};
    struct sockaddr_in peer = {0};
    return getpeername(connection, (struct sockaddr *)&peer, &(socklen_t){sizeof peer}) == 0 &&
           getsockname(connection, (struct sockaddr *)&own, &(socklen_t){sizeof own}) == 0 &&
           (own.sin_port != peer.sin_port || own.sin_addr.s_addr != peer.sin_addr.s_addr);
}

ssize_t tcp_receive(int connection, void *data, size_t size)
{
    ssize_t count = recv(connection, data, size, 0);
    return count > 0 ? count : count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
}
