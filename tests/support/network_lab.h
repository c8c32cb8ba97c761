/* A network of the test's own: a hub, which is host 1, and further hosts, each in a namespace. Host
 * N is 10.77.0.N. */
#ifndef CUELIGHT_TESTS_SUPPORT_NETWORK_LAB_H
#define CUELIGHT_TESTS_SUPPORT_NETWORK_LAB_H

#include <stddef.h>

#define LAB_HOST(number) "10.77.0." #number

enum { LAB_HUB = 1, MAX_LAB_HOSTS = 4 };

/* Before any thread starts. The program never sees the machine's own network again. */
void lab_open(int hosts);

/* Where new sockets and processes will be. */
void lab_enter(int host);

/* Runs a line of the shell there, and fails the test if that does. */
void lab_run(const char *command);

void lab_send(const char *address, const void *data, size_t size);

#endif
