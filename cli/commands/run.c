#include <string.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/options.h"
#include "cli/serve.h"
#include "engine/control/multisync.h"
#include "engine/control/show_controller.h"

static enum exit_status read_followers(const struct arguments *arguments,
                                       struct show_controller_settings *settings)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        const char *host = arguments->given[i].value;
        struct error error;
        if (strcmp(arguments->given[i].name, "lead") == 0 &&
            !udp_address_parse(strcasecmp(host, "multicast") == 0 ? MULTISYNC_GROUP : host,
                               MULTISYNC_PORT, &settings->followers[settings->follower_count++],
                               &error)) {
            return usage_error(arguments->command, "--lead: %s", error.message);
        }
    }
    return EXIT_DONE;
}

static enum exit_status read_network_options(const struct arguments *arguments,
                                             struct show_controller_settings *settings)
{
    long osc_port = 0;
    long opc_port = 0;
    struct sockaddr_in local;
    if (option_value(arguments, "lead") && option_value(arguments, "follow")) {
        return usage_error(arguments->command, "--lead and --follow cannot be used together");
    }
    if (read_bind_option(arguments, MULTISYNC_PORT, &local) != EXIT_DONE ||
        read_count_option(arguments, "osc", UINT16_MAX, &osc_port) != EXIT_DONE ||
        read_count_option(arguments, "opc", UINT16_MAX, &opc_port) != EXIT_DONE) {
        return EXIT_USAGE;
    }
    settings->interface = option_value(arguments, "bind");
    settings->local = local.sin_addr;
    settings->has_local = true;
    settings->osc_port = (uint16_t)osc_port;
    settings->opc_port = (uint16_t)opc_port;
    settings->follow_port = option_value(arguments, "follow") ? ntohs(local.sin_port) : 0;
    return read_followers(arguments, settings);
}

/* Returns false if a bus of the first show, which is opened at the start, has no path or host. */
static bool names_its_hardware(const struct show_library *library)
{
    const struct stream *stream = library->entries.items[0]->playable.stream;
    for (size_t i = 0; i < stream->buses.count; i++) {
        const struct bus_stream *bus = &stream->buses.items[i];
        if (bus->setup.chip_count > 0 && !bus->bus->wiring.path && !bus->bus->wiring.network.host) {
            return false;
        }
    }
    return true;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct show_controller_settings settings = {.connect = connector_of(arguments),
                                                .log_sink = &stderr_log,
                                                .seed = (uint64_t)time(NULL),
                                                .input = STDIN_FILENO};
    struct show_library library = {0};
    enum exit_status status = read_sound_options(arguments, &settings.sound);
    status = status == EXIT_DONE ? read_network_options(arguments, &settings) : status;
    status = status == EXIT_DONE ? open_library(arguments, COMPILE_IF_HEAVY, &library) : status;
    bool may_recover = status == EXIT_DONE && names_its_hardware(&library);
    bool found_nothing = false;
    if (status == EXIT_DONE && library.list.count == 0 && !library.idle) {
        log_message(&stderr_log,
                    "%s has no \"shows\" and no \"idle\", so the lights stay dark until a trigger",
                    arguments->operands[0]);
    }
    status = status == EXIT_DONE
                 ? serve(&library, &settings, option_value(arguments, "preview"), &found_nothing)
                 : status;
    if (status == EXIT_DONE && found_nothing) {
        log_message(&stderr_log,
                    "%s: nothing was played, and no trigger can arrive; list a show under "
                    "\"shows\" or \"idle\", or add an input",
                    arguments->operands[0]);
        status = EXIT_FAILED;
        may_recover = false;
    }
    show_library_free(&library);
    return status == EXIT_FAILED && !may_recover && option_value(arguments, "service")
               ? EXIT_CONFIGURATION
               : status;
}

const struct command command_run_unattended = {
    .name = "run",
    .operands = "PLAYLIST|SHOW",
    .summary = "play unattended, with triggers, or in sync with other players",
    .details =
        "Plays a playlist, and accepts triggers from its inputs, from OSC, and from lines on\n"
        "standard input: play [NAME], interrupt NAME, next, idle, stop, pause, resume,\n"
        "seek TIME, brightness LEVEL and volume LEVEL. Layers lie over the show: start NAME,\n"
        "set TARGET COLOR, speed KEY X and release KEY. Exits when nothing is playing and no\n"
        "more triggers can arrive.",
    .example = "cuelight run shows/cabinet/playlist.json --simulate --preview",
    .options =
        (const struct command_option[]){
            {"osc", 0, "PORT", "accept OSC triggers on this UDP port"},
            {"opc", 0, "PORT", "take Open Pixel Control on this TCP port, as a layer"},
            {"lead", 0, "HOST",
             "send FPP MultiSync to an address or \"multicast\"; may be repeated"},
            {"follow", 0, NULL, "play what a MultiSync leader plays, without audio"},
            {"bind", 0, "ADDRESS", "the local address to use (default: listen on 127.0.0.1)"},
            {"simulate", 0, NULL, "play on the chip models, in real time"},
            {"preview", 0, NULL, "also open a window, whose keys are the playlist's buttons"},
            {"service", 0, NULL, "exit with status 78 if the playlist or its shows are at fault"},
            {0},
        },
    .compiles = true,
    .plays_audio = true,
    .drives_lights = true,
    .run = run,
};
