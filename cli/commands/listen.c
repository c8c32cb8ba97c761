#include "cli/input.h"
#include "cli/options.h"
#include "cli/serve.h"
#include "devices/transport/e131_packet.h"
#include "formats/builtin_shows.h"

/* This is a playlist with one input, and an empty show that supplies the rig and never starts. */
static enum exit_status listen_on(const struct rig *rig, struct e131_settings e131,
                                  const struct show_controller_settings *settings)
{
    struct show_library library = {.playlist = {.brightness = 1, .e131 = e131}};
    struct problems problems = {0};
    struct loaded_show *entry = show_library_new_entry(&library, "live input");
    if (!entry || !ARRAY_PUSH(&library.entries, entry)) {
        problems_no_memory(&problems);
    }
    bool opened = library.entries.count > 0 && blank_show_open(&entry->playable, rig, &problems);
    if (!opened) {
        print_problems(&problems);
    }
    enum exit_status status =
        opened ? serve(&library, settings, false, &(bool){false}) : EXIT_FAILED;
    problems_free(&problems);
    show_library_free(&library);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    long universe = 1;
    long slots = DMX_SLOTS;
    struct sockaddr_in address = {0};
    struct playable playable = {0};
    enum exit_status status = read_bind_option(arguments, E131_PORT, &address);
    status = status == EXIT_DONE
                 ? read_count_option(arguments, "universe", E131_LAST_UNIVERSE, &universe)
                 : status;
    status =
        status == EXIT_DONE ? read_count_option(arguments, "slots", DMX_SLOTS, &slots) : status;
    struct e131_settings e131 = {.universe = (int)universe, .slots = (int)slots, .priority = 1};
    struct show_controller_settings settings = {.connect = connector_of(arguments),
                                                .log_sink = &stderr_log,
                                                .input = -1,
                                                .local = address.sin_addr,
                                                .has_local = true,
                                                .e131_port = ntohs(address.sin_port)};
    status = status == EXIT_DONE ? open_rig(arguments, &playable) : status;
    status = status == EXIT_DONE ? listen_on(&playable.show->rig, e131, &settings) : status;
    playable_free(&playable);
    return status;
}

const struct command command_listen = {
    .name = "listen",
    .operands = "RIG|SHOW",
    .summary = "drive the chips live from a console or sequencer, over E1.31",
    .details =
        "Outputs the levels received over E1.31 (sACN). Slots map to the rig's fixtures in order.\n"
        "The lights turn off when the last source stops, or sends nothing for 2.5 seconds.",
    .example = "cuelight listen shows/arcade-rig.json --simulate",
    .options =
        (const struct command_option[]){
            {"universe", 0, "N", "the first universe (default: 1)"},
            {"slots", 0, "N", "the number of slots used in each universe (default: 512)"},
            {"bind", 0, "ADDRESS", "the local address to listen on (default: 127.0.0.1)"},
            {"simulate", 0, NULL, "use the chip models"},
            {0},
        },
    .drives_lights = true,
    .run = run,
};
