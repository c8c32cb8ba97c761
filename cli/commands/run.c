#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"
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
    struct sockaddr_in local;
    if (option_value(arguments, "lead") && option_value(arguments, "follow")) {
        return usage_error(arguments->command, "--lead and --follow cannot be used together");
    }
    if (read_bind_option(arguments, MULTISYNC_PORT, &local) != EXIT_DONE ||
        read_count_option(arguments, "osc", UINT16_MAX, &osc_port) != EXIT_DONE) {
        return EXIT_USAGE;
    }
    settings->interface = option_value(arguments, "bind");
    settings->osc = settings->follow = local;
    settings->osc.sin_port = htons((uint16_t)osc_port);
    settings->follow.sin_port = option_value(arguments, "follow") ? local.sin_port : 0;
    return read_followers(arguments, settings);
}

static enum exit_status serve(struct show_library *library,
                              const struct show_controller_settings *settings)
{
    struct error error;
    /*
     * Ignore SIGTTIN: reading the terminal from a background job would otherwise suspend the
     * program with its lights on.
     */
    bool is_ready = stop_signals_catch(&error) && (signal(SIGTTIN, SIG_IGN) != SIG_ERR ||
                                                   FAIL_ERRNO(&error, "cuelight", "catch signals"));
    struct show_controller *controller =
        is_ready ? show_controller_open(library, settings, &error) : NULL;
    bool is_ok = controller != NULL;
    while (is_ok && !stop_is_requested() &&
           (is_ok = show_controller_tick(controller, clock_now_us(&monotonic_clock), &error)) &&
           !show_controller_is_finished(controller)) {
        show_controller_wait(controller);
    }
    struct error close_error;
    bool closed = show_controller_close(controller, &close_error);
    enum exit_status status = is_ok ? EXIT_DONE : failure(&error);
    return closed || (!is_ok && strcmp(close_error.message, error.message) == 0)
               ? status
               : failure(&close_error);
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
    status = status == EXIT_DONE ? serve(&library, &settings) : status;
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
        "Plays a playlist, and accepts triggers from its buttons, from OSC, and from lines on\n"
        "standard input: play [NAME], next, idle, stop, pause, resume, seek TIME and\n"
        "brightness LEVEL. Exits when no show is playing and no more triggers can arrive.",
    .example = "cuelight run shows/playlist.json --simulate --osc 9000",
    .options =
        (const struct command_option[]){
            {"osc", 0, "PORT", "accept OSC triggers on this UDP port"},
            {"lead", 0, "HOST",
             "send FPP MultiSync to an address or \"multicast\"; may be repeated"},
            {"follow", 0, NULL, "play what a MultiSync leader plays, without audio"},
            {"bind", 0, "ADDRESS", "the local address to use (default: listen on 127.0.0.1)"},
            {"simulate", 0, NULL, "play on the chip models, in real time"},
            {"service", 0, NULL, "exit with status 78 if the playlist or its shows are at fault"},
            {0},
        },
    .compiles = true,
    .plays_audio = true,
    .run = run,
};
