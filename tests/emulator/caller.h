/* The program's side of one ioctl, as a kernel would see it. */
#ifndef CUELIGHT_TESTS_EMULATOR_CALLER_H
#define CUELIGHT_TESTS_EMULATOR_CALLER_H

#include <stddef.h>

#include "tests/emulator/protocol.h"

struct caller {
    int line;
    struct request request;
};

/* Gives zeros once the program has gone. */
void copy_from_user(const struct caller *caller, void *data, uint64_t address, size_t size);
void copy_to_user(const struct caller *caller, uint64_t address, const void *data, size_t size);
void give_new_file(const struct caller *caller, uint64_t address, const char *path);
void give_result(const struct caller *caller, int result);

#endif
