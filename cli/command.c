#include "cli/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "cli/console.h"

static const struct command_option compiler_options[] = {
    {"fit", 0, NULL, "if a frame overloads a bus, send the most visible changes first"},
    {"plain", 0, NULL, "disable every optimisation tactic"},
    {"without", 0, "TACTIC", "disable one tactic; may be repeated"},
    {0},
};

static const struct command_option audio_options[] = {
    {"audio-device", 0, "NAME", "the audio output's name, or part of it"},
    {"audio-delay", 0, "MS", "the audio output's latency, in milliseconds"},
    {"mute", 0, NULL, "play without audio"},
    {0},
};

const struct command_option *command_option_at(const struct command *command, size_t index)
{
    const struct command_option *lists[] = {command->options,
                                            command->plays_audio ? audio_options : NULL,
                                            command->compiles ? compiler_options : NULL};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const struct command_option *option = lists[i]; option && option->name; option++) {
            if (index-- == 0) {
                return option;
            }
        }
    }
    return NULL;
}

void command_print_help(const struct command *command)
{
    printf("Usage: cuelight %s %s%s\n\n%s\n\nOptions:\n", command->name, command->operands,
           command_option_at(command, 0) ? " [OPTION...]" : "", command->details);
    for (size_t i = 0; command_option_at(command, i); i++) {
        const struct command_option *option = command_option_at(command, i);
        struct short_string synopsis =
            option->letter ? format_text("-%c, ", option->letter) : format_text("    ");
        format_append(&synopsis, "--%s %s", option->name, option->value ? option->value : "");
        printf("  %-22s %s\n", synopsis.text, option->help);
    }
    printf("  %-22s %s\n\nExample:\n  %s\n", "-h, --help", "show this help", command->example);
}

enum exit_status usage_error(const struct command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "cuelight %s: ", command->name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nFor example: %s\nSee `cuelight %s --help`.\n", command->example,
            command->name);
    return EXIT_USAGE;
}

enum exit_status failure(const struct error *error)
{
    fprintf(stderr, "%s\n", error->message);
    return EXIT_FAILED;
}

const char *option_value(const struct arguments *arguments, const char *name)
{
    for (size_t i = arguments->given_count; i-- > 0;) {
        if (strcmp(arguments->given[i].name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

/*
 * Avoids getopt_long, which accepts any unique prefix of a name: adding an option could then break
 * a user's script.
 */
static const struct command_option *find_option(const struct command *command, const char *word)
{
    struct short_string name = format_text("%s", word + (word[1] == '-' ? 2 : 1));
    name.text[strcspn(name.text, "=")] = '\0';
    struct spelling spelling = {.word = name.text};
    for (size_t i = 0; command_option_at(command, i); i++) {
        const struct command_option *option = command_option_at(command, i);
        if (word[1] == '-' ? strcmp(option->name, name.text) == 0
                           : word[1] == option->letter && !word[2]) {
            return option;
        }
        spelling_consider(&spelling, option->name);
    }
    usage_error(command, "unknown option %s%s", word,
                spelling.nearest ? format_text(" (did you mean --%s?)", spelling.nearest).text
                                 : "");
    return NULL;
}

/* Returns the number of arguments consumed, or 0 after printing a usage error. */
static int parse_option(struct arguments *arguments, char **words)
{
    const struct command *command = arguments->command;
    const struct command_option *option = find_option(command, words[0]);
    if (!option) {
        return 0;
    }
    const char *equals = strchr(words[0], '=');
    const char *value = !option->value ? "" : equals ? equals + 1 : words[1];
    if (!value || (equals && !option->value)) {
        usage_error(command, "--%s takes %s", option->name,
                    option->value ? option->value : "no value");
        return 0;
    }
    if (arguments->given_count == MAX_GIVEN_OPTIONS) {
        usage_error(command, "too many options");
        return 0;
    }
    arguments->given[arguments->given_count].name = option->name;
    arguments->given[arguments->given_count++].value = value;
    return option->value && !equals ? 2 : 1;
}

static enum exit_status start(const struct arguments *arguments)
{
    struct error error;
    return !arguments->command->drives_lights || console_stop_blocking(&error)
               ? arguments->command->run(arguments)
               : failure(&error);
}

enum exit_status command_run(const struct command *command, char **words)
{
    struct arguments arguments = {.command = command};
    size_t wanted = strchr(command->operands, ' ') ? 2 : command->operands[0] != '\0';
    size_t count = 0;
    for (bool options_ended = false; *words;) {
        int used = 1;
        if (options_ended || words[0][0] != '-' || !words[0][1]) {
            if (count == wanted) {
                return usage_error(command, "unexpected argument \"%s\"", *words);
            }
            arguments.operands[count++] = *words;
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
            command_print_help(command);
            return EXIT_DONE;
        } else {
            used = parse_option(&arguments, words);
        }
        if (used == 0) {
            return EXIT_USAGE;
        }
        words += used;
    }
    return count == wanted || command->operands[0] == '['
               ? start(&arguments)
               : usage_error(command, "missing argument; expected %s", command->operands);
}
