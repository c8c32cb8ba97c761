/*
 * The protocol between the library preloaded into the program and the emulator in the test. Each
 * ioctl is one connection: a request, then replies that give the emulator a kernel's access to the
 * program's memory.
 */
#ifndef CUELIGHT_TESTS_EMULATOR_PROTOCOL_H
#define CUELIGHT_TESTS_EMULATOR_PROTOCOL_H

#include <stdint.h>

#define SOCKET_VARIABLE "EMULATOR_SOCKET"
#define SYSFS_VARIABLE "EMULATOR_SYSFS" /* a prefix that replaces /sys/bus/i2c/devices/ */

struct request {
    char path[256]; /* the descriptor's path; Linux may append " (deleted)" */
    uint64_t code, argument;
};

enum reply_kind {
    REPLY_COPY_FROM_USER, /* answered with `size` bytes */
    REPLY_COPY_TO_USER,   /* followed by `size` bytes */
    REPLY_NEW_FILE,       /* followed by a path; its descriptor goes into the int at `address` */
    REPLY_RETURN,         /* `size` is the result, or a negative errno value */
};

struct reply {
    int64_t kind;
    uint64_t address;
    int64_t size;
};

#endif
