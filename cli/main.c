#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/command_table.h"
#include "cli/console.h"

static void print_overview(FILE *file)
{
    fputs("Usage: cuelight COMMAND ...\n\nA lighting show sequencer for LED driver "
          "chips.\n\nCommands:\n",
          file);
    for (size_t i = 0; command_at(i); i++) {
        fprintf(file, "  %-9s %-17s %s\n", command_at(i)->name, command_at(i)->operands,
                command_at(i)->summary);
    }
    fputs("\n`cuelight COMMAND --help` gives a command's options and an example.\n", file);
}

static const struct command *find_command(const char *name)
{
    struct spelling spelling = {.word = name};
    for (size_t i = 0; command_at(i); i++) {
        if (strcmp(command_at(i)->name, name) == 0) {
            return command_at(i);
        }
        spelling_consider(&spelling, command_at(i)->name);
    }
    fprintf(stderr, "cuelight: no command named \"%s\"%s\n", name,
            spelling_hint(&spelling, "see `cuelight --help`").text);
    return NULL;
}

static enum exit_status run(char **words)
{
    if (!words[0]) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("cuelight " CUELIGHT_VERSION);
        return EXIT_DONE;
    }
    bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                      strcmp(words[0], "help") == 0;
    if (wants_help && !words[1]) {
        print_overview(stdout);
        return EXIT_DONE;
    }
    const struct command *command = find_command(words[wants_help]);
    if (command && wants_help) {
        command_print_help(command);
        return EXIT_DONE;
    }
    return command ? command_run(command, words + 1) : EXIT_USAGE;
}

int main(int argc, char **argv)
{
    struct error error;
    enum exit_status status = console_open(&error) ? run(argv + (argc > 0)) : failure(&error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set_errno(&error, "standard output", "write");
        status = failure(&error);
    }
    console_close();
    return (int)status;
}
