/* An isolated test network of network namespaces. Host 1 is the bridge. Host N is 10.77.0.N. */
#ifndef CUELIGHT_TESTS_SUPPORT_NETWORK_LAB_H
#define CUELIGHT_TESTS_SUPPORT_NETWORK_LAB_H

#include <stddef.h>

#define LAB_HOST(number) "10.77.0." #number

enum { LAB_HUB = 1, MAX_LAB_HOSTS = 4 };

/* Call before any thread starts. The process permanently leaves the machine's real network. */
void lab_open(int hosts);

/* Selects the host on which new sockets and processes are created. */
void lab_enter(int host);

/* Runs a shell command on the current host, and fails the test if the command fails. */
void lab_run(const char *command);

void lab_send(const char *address, const void *data, size_t size);

#endif
