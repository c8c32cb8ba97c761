/* A command of the program, its options, and what it was given. */
#ifndef CUELIGHT_CLI_COMMAND_H
#define CUELIGHT_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum exit_status { EXIT_DONE, EXIT_FAILED, EXIT_USAGE };

enum { MAX_OPERANDS = 2, MAX_GIVEN_OPTIONS = 64 };

struct command_option {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* its name in the help; NULL for a flag */
    const char *help;
};

struct arguments {
    const struct command *command;
    const char *operands[MAX_OPERANDS];
    struct {
        const char *name, *value;
    } given[MAX_GIVEN_OPTIONS];
    size_t given_count;
};

struct command {
    const char *name;
    const char *operands; /* as the help shows them, such as "IN OUT" or "[SHOW]" */
    const char *summary;
    const char *details;
    const char *example;
    const struct command_option *options; /* ends with a NULL name; may be NULL */
    bool compiles;                        /* so it takes the compiler's options too */
    bool sounds;                          /* and those for sound */
    enum exit_status (*run)(const struct arguments *arguments);
};

/* `words` are those after the command's name, and end with NULL. */
enum exit_status command_run(const struct command *command, char **words);
void command_print_help(const struct command *command);

/* Its own options, then those that it shares; NULL past the last. */
const struct command_option *command_option_at(const struct command *command, size_t index);

/* The value last given, "" for a flag, or NULL. */
const char *option_value(const struct arguments *arguments, const char *name);

/* Both print to standard error, and return the status to exit with. */
enum exit_status usage_error(const struct command *command, const char *format, ...) PRINTF_LIKE(2);
enum exit_status failure(const struct error *error);

#endif
