#include "cli/each_bus.h"
#include "cli/input.h"
#include "engine/rig/rig_match.h"

/* Turns each distinct rig off once. A failure on one rig does not stop the others. */
static enum exit_status run(const struct arguments *arguments)
{
    struct show_library library = {0};
    struct problems problems = {0};
    enum exit_status status =
        show_library_open(&library, arguments->operands[0], &problems) ? EXIT_DONE : EXIT_FAILED;
    print_problems(&problems);
    problems_free(&problems);
    for (size_t i = 0; i < library.entries.count; i++) {
        const struct stream *stream = library.entries.items[i]->playable.stream;
        size_t first = 0;
        while (first < i &&
               !rigs_have_same_wiring(&library.entries.items[first]->playable.show->rig,
                                      &stream->show->rig)) {
            first++;
        }
        if (first == i && on_each_bus(arguments, stream, NULL, NULL) != EXIT_DONE) {
            status = EXIT_FAILED;
        }
    }
    show_library_free(&library);
    return status;
}

const struct command command_off = {
    .name = "off",
    .operands = "RIG|SHOW|PLAYLIST",
    .summary = "switch every output off",
    .details = "Switches off every output of the rig. Use it after a player was killed, since the\n"
               "chips keep their last levels and go on blinking.",
    .example = "cuelight off shows/arcade-rig.json",
    .options = (const struct command_option[]){{"simulate", 0, NULL, "use the chip models"}, {0}},
    .drives_lights = true,
    .run = run,
};
