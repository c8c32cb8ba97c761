/* Non-blocking TCP over IPv4. The caller closes each socket that it gets; -1 stands for none. */
#ifndef CUELIGHT_BASE_TCP_H
#define CUELIGHT_BASE_TCP_H

#include "base/error.h"

#include <netinet/in.h>

int tcp_listen(struct sockaddr_in address, struct error *error);

/* Returns -1 if no client is waiting. */
int tcp_accept(int listener);

/* Starts to connect. A refusal comes later, as the error of a read. */
int tcp_connect(struct sockaddr_in address);

/* Returns true once a socket from `tcp_connect` has reached its server. */
bool tcp_is_connected(int connection);

/* Returns the number of bytes read; 0 if none are waiting; or -1 if the connection has ended. */
ssize_t tcp_receive(int connection, void *data, size_t size);

#endif
