#include "cli/input.h"
#include "cli/options.h"
#include "editor/preview/window.h"

static enum exit_status run(const struct arguments *arguments)
{
    struct compile_options options;
    struct output_session output = {.log_sink = &stderr_log};
    struct window_options window = {.output = &output};
    struct playable playable = {0};
    enum exit_status status = read_compile_options(arguments, &options);
    status = status == EXIT_DONE ? read_sound_options(arguments, &output.sound) : status;
    status = status == EXIT_DONE ? open_input(arguments, true, COMPILE_NONE, &playable) : status;
    if (status == EXIT_DONE) {
        struct preview preview;
        options.extent = COMPILE_NONE;
        struct error error;
        bool shown = preview_init(&preview, arguments->operands[0], &options, &playable, &error) &&
                     preview_run(&preview, &window, &error);
        status = shown ? EXIT_DONE : failure(&error);
        preview_free(&preview);
    }
    playable_free(&playable);
    return status;
}

const struct command command_preview = {
    .name = "preview",
    .operands = "SHOW|STREAM",
    .summary = "watch the show in a window, lit by models of the chips",
    .details =
        "Plays the bus bytes into models of the chips, and draws their light. Saving the show\n"
        "reloads it. Point at an LED to see its chip and registers.\n\n"
        "Keys:\n"
        "  Space          play or pause\n"
        "  Left, Right    a frame back or on; with Shift, a second\n"
        "  Home, End      to the start or the end\n"
        "  L              loop\n"
        "  D              drift: each chip's oscillator gets its own error and phase\n"
        "  Esc, Q         close",
    .example = "cuelight preview shows/arcade.json",
    .compiles = true,
    .plays_audio = true,
    .run = run,
};
