#include <string.h>

#include "base/path.h"
#include "cli/input.h"
#include "cli/output.h"
#include "engine/compile/verify.h"
#include "formats/report/report_file.h"
#include "formats/stream/stream_file.h"

static bool verify_stream(const struct playable *playable, struct error *error)
{
    const struct report *report = &playable->report;
    double *allowed_errors = array_new(report->buses.count, sizeof *allowed_errors);
    if (!allowed_errors) {
        return FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; i < report->buses.count; i++) {
        allowed_errors[i] = report->buses.items[i].worst_error;
    }
    bool verified =
        verify(playable->stream, &(struct verify_options){FRAME_OF_SETUP, allowed_errors}, error);
    free(allowed_errors);
    if (!verified) {
        return FAIL(error, "verification failed; use --plain, and report this bug in Cuelight: %s",
                    error->message);
    }
    fprintf(stderr, "Verified: the chip models show the expected levels in all %s frames.\n",
            format_count((uint64_t)playable->show->frame_count).text);
    return true;
}

static enum exit_status write_results(const struct arguments *arguments,
                                      const struct playable *playable, const char *output)
{
    struct error error;
    if ((option_value(arguments, "verify") && !verify_stream(playable, &error)) ||
        !stream_file_save(playable->stream, output, &error)) {
        return failure(&error);
    }
    if (!option_value(arguments, "json")) {
        report_write_text(stdout, playable->stream, &playable->report);
        printf("\nThe stream is in %s\n", output);
    } else if (!report_write_json(stdout, playable->stream, &playable->report)) {
        return failure(&(struct error){"out of memory"});
    }
    return EXIT_DONE;
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *input = arguments->operands[0];
    const char *name = path_name(input);
    struct short_string default_output =
        format_text("%.*s" STREAM_EXTENSION, (int)MIN(200, path_extension(input) - name), name);
    const char *output =
        option_value(arguments, "output") ? option_value(arguments, "output") : default_output.text;

    struct playable playable;
    enum exit_status status = open_input(arguments, false, COMPILE_ALL, &playable);
    if (status == EXIT_DONE && !playable.has_cues) {
        fprintf(stderr, "%s: this is already a compiled stream; give a show file\n", input);
        status = EXIT_FAILED;
    }
    status = status == EXIT_DONE ? check_output(arguments, playable.show, output) : status;
    status = status == EXIT_DONE ? write_results(arguments, &playable, output) : status;
    playable_free(&playable);
    return status;
}

const struct command command_compile = {
    .name = "compile",
    .operands = "SHOW",
    .summary = "write the stream, and report traffic, bus load and peak current",
    .details =
        "Compiles a show to a stream of bus bytes, and reports the traffic and load of each\n"
        "bus, what each tactic saved, where each blink runs, and the peak current.",
    .example = "cuelight compile shows/arcade.json -o arcade.cuestream",
    .options =
        (const struct command_option[]){
            {"output", 'o', "FILE",
             "the stream to write (default: the show's name, in this folder)"},
            {"json", 0, NULL, "print the report as JSON"},
            {"verify", 0, NULL, "replay the stream into the chip models and check every frame"},
            {0},
        },
    .compiles = true,
    .run = run,
};
