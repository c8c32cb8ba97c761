/* Command descriptors, and the parser for their operands and options. */
#ifndef CUELIGHT_CLI_COMMAND_H
#define CUELIGHT_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* Only `run --service` uses EXIT_CONFIGURATION, which is EX_CONFIG of sysexits.h. */
enum exit_status { EXIT_DONE, EXIT_FAILED, EXIT_USAGE, EXIT_CONFIGURATION = 78 };

enum { MAX_OPERANDS = 2, MAX_GIVEN_OPTIONS = 64 };

struct command_option {
    const char *name;
    char letter;       /* the short form, or 0 if there is none */
    const char *value; /* the value's name in the help; NULL for a flag */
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
    bool compiles;                        /* also accepts the compiler options */
    bool plays_audio;                     /* also accepts the audio options */
    bool drives_lights;                   /* so it never waits for standard error */
    enum exit_status (*run)(const struct arguments *arguments);
};

/*
 * Parses the arguments and runs the command. `words` is the NULL-terminated part of argv after the
 * command's name.
 */
enum exit_status command_run(const struct command *command, char **words);

/* Prints the command's usage, options and example to standard output. */
void command_print_help(const struct command *command);

/* Returns the command's own options, then the shared ones, and NULL past the last. */
const struct command_option *command_option_at(const struct command *command, size_t index);

/* Returns the option's last value, "" for a flag that is set, or NULL if it is absent. */
const char *option_value(const struct arguments *arguments, const char *name);

/* Both print an error to standard error and return the exit status for it. */
enum exit_status usage_error(const struct command *command, const char *format, ...) PRINTF_LIKE(2);
enum exit_status failure(const struct error *error);

#endif
