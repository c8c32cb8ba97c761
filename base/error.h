/* Why an operation failed, in words for the user: where, what, and the cure. */
#ifndef CUELIGHT_BASE_ERROR_H
#define CUELIGHT_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

struct error {
    char message[768];
};

void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* "PATH: cannot ACTION: reason", from errno, with the usual cure for that reason. */
void error_set_errno(struct error *error, const char *path, const char *action);

/* These are false, so that a failing function can end in `return FAIL(...)`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_ERRNO(error, path, action) (error_set_errno(error, path, action), false)
#define FAIL_NO_MEMORY(error) FAIL(error, "out of memory")

#endif
