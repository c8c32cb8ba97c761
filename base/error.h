/*
 * An error message for the user: where it happened, what failed, and how to fix it.
 *
 * Unless its comment says otherwise, a function with a `struct error *` parameter returns false (or
 * NULL) on failure and stores the message there.
 */
#ifndef CUELIGHT_BASE_ERROR_H
#define CUELIGHT_BASE_ERROR_H

#include <stdbool.h>

/* Enables printf format checks; `format_index` counts parameters from 1. */
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Including the terminating NUL. Longer messages are truncated. */
enum { MAX_MESSAGE_SIZE = 768 };

struct error {
    char message[MAX_MESSAGE_SIZE];
};

/* Formats the message. An argument may point to the current message, to add context to it. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Sets "PATH: cannot ACTION: reason" from errno, with a hint for the common reasons. */
void error_set_errno(struct error *error, const char *path, const char *action);

/* These set the error and evaluate to false, so that a function can `return FAIL(...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_ERRNO(error, path, action) (error_set_errno(error, path, action), false)
#define FAIL_NO_MEMORY(error) FAIL(error, "out of memory")

#endif
