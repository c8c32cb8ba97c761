#include <stdio.h>

#include "cli/input.h"
#include "formats/show_file.h"
#include "formats/stream_file.h"

static enum exit_status run(const struct arguments *arguments)
{
    const char *input = arguments->operands[0];
    const char *output = arguments->operands[1];
    if (!document_can_save(output)) {
        return usage_error(arguments->command,
                           "cannot tell what to write from \"%s\"; end it in .json or .xml",
                           output);
    }
    if (stream_file_is(input)) {
        fprintf(stderr, "%s: a stream has no cues to convert; name the show that it came from\n",
                input);
        return EXIT_FAILED;
    }
    struct problems problems = {0};
    struct show *show = show_file_load(input, &problems);
    problems_sort(&problems);
    print_problems(&problems);
    problems_free(&problems);

    struct error error;
    enum exit_status status = show ? check_output(arguments, show, output) : EXIT_FAILED;
    if (status == EXIT_DONE && !show_file_save(show, output, &error)) {
        status = failure(&error);
    }
    show_free(show);
    return status;
}

const struct command command_convert = {
    .name = "convert",
    .operands = "IN OUT",
    .summary = "convert a show or a rig between JSON and XML",
    .details = "Converts a show or a rig between JSON and XML, as told by the extension of OUT.\n"
               "Spellings are kept, and relative paths still lead to the same files.",
    .example = "cuelight convert shows/arcade.json arcade.xml",
    .run = run,
};
