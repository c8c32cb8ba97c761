/*
 * Between the library that is preloaded into the program and the emulator in the test. Each ioctl
 * is one connection: a request, and then orders that give the emulator what a kernel would have.
 */
#ifndef CUELIGHT_TESTS_EMULATOR_PROTOCOL_H
#define CUELIGHT_TESTS_EMULATOR_PROTOCOL_H

#include <stdint.h>

#define SOCKET_VARIABLE "EMULATOR_SOCKET"
#define SYSFS_VARIABLE "EMULATOR_SYSFS" /* stands in for /sys/bus/i2c */

struct request {
    char path[256]; /* of the descriptor; Linux adds " (deleted)" */
    uint64_t code, argument;
};

enum order_kind {
    ORDER_COPY_FROM_USER, /* answered with `size` bytes */
    ORDER_COPY_TO_USER,   /* followed by them */
    ORDER_NEW_FILE,       /* followed by a path; its descriptor goes into the int at `address` */
    ORDER_RETURN,         /* `size` is the result, or minus the errno */
};

struct order {
    int64_t kind;
    uint64_t address;
    int64_t size;
};

#endif
