/* The calling program's side of one ioctl, as the kernel would see it. */
#ifndef CUELIGHT_TESTS_EMULATOR_CALLER_H
#define CUELIGHT_TESTS_EMULATOR_CALLER_H

#include <stddef.h>

#include "tests/emulator/protocol.h"

struct caller {
    int connection;
    struct request request;
};

/* Fills `data` with zeros if the program has exited. */
void copy_from_user(const struct caller *caller, void *data, uint64_t address, size_t size);
void copy_to_user(const struct caller *caller, uint64_t address, const void *data, size_t size);
void return_new_file(const struct caller *caller, uint64_t address, const char *path);
void return_result(const struct caller *caller, int result);

#endif
