#include "cli/options.h"
#include "cli/stop_signals.h"
#include "editor/window/editor_window.h"

static enum exit_status run(const struct arguments *arguments)
{
    struct editor_options options = {
        .path = arguments->operands[0],
        .connect = option_value(arguments, "simulate") ? connect_simulation : connect_hardware,
        .must_stop = stop_is_requested};
    struct error error;
    enum exit_status status = read_sound_options(arguments, &options.sound);
    if (status == EXIT_DONE && !(stop_signals_catch(&error) && editor_run(&options, &error))) {
        status = failure(&error);
    }
    return status;
}

const struct command command_edit = {
    .name = "edit",
    .operands = "[SHOW]",
    .summary = "open the editor",
    .details = "Opens a show in the editor, or starts a new show if given a rig. With no file, it\n"
               "offers a new show, the examples and recent files. F1 lists the keyboard shortcuts.",
    .example = "cuelight edit shows/arcade.json",
    .options =
        (const struct command_option[]){
            {"simulate", 0, NULL, "\"Send to hardware\" sends to the chip models"}, {0}},
    .plays_audio = true,
    .drives_lights = true,
    .run = run,
};
