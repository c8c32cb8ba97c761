#include "cli/each_bus.h"
#include "cli/input.h"

static enum exit_status run(const struct arguments *arguments)
{
    struct playable playable;
    enum exit_status status = open_rig(arguments, &playable);
    status = status == EXIT_DONE ? on_each_bus(arguments, playable.stream, NULL, NULL) : status;
    playable_free(&playable);
    return status;
}

const struct command command_off = {
    .name = "off",
    .operands = "RIG|SHOW",
    .summary = "switch every output off",
    .details = "Switches off every output of the rig. A chip goes on blinking by itself after a\n"
               "player was killed; this stops it.",
    .example = "cuelight off shows/arcade-rig.json",
    .options = (const struct command_option[]){{"simulate", 0, NULL, "use the chip models"}, {0}},
    .run = run,
};
