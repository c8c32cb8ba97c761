#include "formats/report/dump.h"

#include "cli/input.h"
#include "cli/options.h"

static enum exit_status run(const struct arguments *arguments)
{
    struct playable playable;
    struct dump_options options = {.explain = option_value(arguments, "explain")};
    int64_t from_us = 0;
    enum exit_status status = open_input(arguments, false, COMPILE_ALL, &playable);
    status = status == EXIT_DONE
                 ? read_device_option(arguments, &playable.show->rig, &options.device)
                 : status;
    status =
        status == EXIT_DONE ? read_time_option(arguments, "from", playable.show, &from_us) : status;
    if (status == EXIT_DONE) {
        struct error error;
        options.from_frame = frame_at_or_after(playable.show->rate, from_us);
        status =
            dump_write(stdout, playable.stream, &options, &error) ? EXIT_DONE : failure(&error);
    }
    playable_free(&playable);
    return status;
}

const struct command command_dump = {
    .name = "dump",
    .operands = "SHOW|STREAM",
    .summary = "print the bus bytes as text",
    .details =
        "Prints a line for each transaction: the time in seconds (negative for the set-up), the\n"
        "bus, and its messages in hex. An I2C or UFm message starts with its 7-bit address.",
    .example = "cuelight dump shows/arcade.json --explain --device coins",
    .options =
        (const struct command_option[]){
            {"explain", 0, NULL, "add comments with register names and reasons"},
            {"device", 0, "NAME", "print only the messages that this device receives"},
            {"from", 0, "TIME", "start at this time; the set-up restores the chips' state there"},
            {0},
        },
    .compiles = true,
    .run = run,
};
