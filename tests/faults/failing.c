#include "tests/faults/failing.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/error.h"

/* Calls remaining before the failure, by kind. Negative when disarmed. */
static atomic_long left[] = {-1, -1};
static enum failing_kind armed;

void failing_arm(enum failing_kind kind, long number)
{
    cJSON_InitHooks(&(cJSON_Hooks){malloc, free});
    armed = kind;
    left[kind] = number;
}

bool failing_disarm(void)
{
    return atomic_exchange(&left[armed], -1) < 0;
}

static bool fails(enum failing_kind kind)
{
    bool is_due = atomic_fetch_sub(&left[kind], 1) == 0;
    if (is_due) {
        errno = kind == FAILING_ALLOCATION ? ENOMEM : ENOSPC;
    }
    return is_due;
}

/* The linker's __real_ and __wrap_ names are reserved in C, so they are given as asm labels. */
#define WRAP(kind, type, name, failure, parameters, arguments)                                     \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrapped_##name parameters __asm__("__wrap_" #name);                                       \
    type wrapped_##name parameters                                                                 \
    {                                                                                              \
        return fails(kind) ? (failure) : real_##name arguments;                                    \
    }

WRAP(FAILING_ALLOCATION, void *, malloc, NULL, (size_t size), (size))
WRAP(FAILING_ALLOCATION, void *, calloc, NULL, (size_t count, size_t size), (count, size))
WRAP(FAILING_ALLOCATION, void *, reallocarray, NULL, (void *old, size_t count, size_t size),
     (old, count, size))
WRAP(FAILING_ALLOCATION, char *, strdup, NULL, (const char *text), (text))
WRAP(FAILING_ALLOCATION, char *, realpath, NULL, (const char *path, char *room), (path, room))
WRAP(FAILING_ALLOCATION, void *, arena_new, NULL, (struct arena * arena, size_t count, size_t size),
     (arena, count, size))
WRAP(FAILING_ALLOCATION, char *, arena_strndup, NULL,
     (struct arena * arena, const char *text, size_t length), (arena, text, length))

WRAP(FAILING_FILE_CALL, FILE *, fopen64, NULL, (const char *path, const char *mode), (path, mode))
WRAP(FAILING_FILE_CALL, int, fflush, EOF, (FILE * file), (file))
WRAP(FAILING_FILE_CALL, int, fsync, -1, (int descriptor), (descriptor))
WRAP(FAILING_FILE_CALL, int, rename, -1, (const char *from, const char *to), (from, to))

int wrapped_asprintf(char **text, const char *format, ...) __asm__("__wrap_asprintf")
    PRINTF_LIKE(2);

int wrapped_asprintf(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = fails(FAILING_ALLOCATION) ? -1 : vasprintf(text, format, arguments);
    va_end(arguments);
    return length;
}
