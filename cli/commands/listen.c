#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"
#include "devices/transport/e131_packet.h"
#include "engine/control/live_input.h"

/* Only the rig matters, so the stream is one with no cues. */
static enum exit_status make_dark_stream(struct playable *playable)
{
    struct problems problems = {0};
    if (playable->compiled) {
        playable->show->tracks.count = 0;
        playable->show->frame_count = playable->show->duration_us = 0;
        stream_free(playable->stream);
        playable->stream =
            compile(playable->show, &(struct compile_options){0}, &playable->report, &problems);
    }
    print_problems(&problems);
    problems_free(&problems);
    return playable->stream ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status serve(const struct stream *stream, const struct live_settings *settings,
                              connector *connect)
{
    struct error error;
    struct live_input *input =
        stop_signals_catch(&error) ? live_input_open(stream, settings, &error) : NULL;
    struct player *player = input ? player_open(stream, connect, &error) : NULL;
    while (player && !stop_is_requested() && !player_status(player).failed) {
        live_input_tick(input, player);
        player_flush_log(player, &stderr_log);
    }
    bool is_dark = player && player_stop(player, &error);
    player_free(player);
    live_input_close(input);
    return is_dark ? EXIT_DONE : failure(&error);
}

static enum exit_status run(const struct arguments *arguments)
{
    long universe = 1;
    long slots = DMX_SLOTS;
    struct live_settings settings = {.log_sink = &stderr_log};
    struct playable playable = {0};
    enum exit_status status = read_bind_option(arguments, E131_PORT, &settings.address);
    status = status == EXIT_DONE
                 ? read_count_option(arguments, "universe", E131_LAST_UNIVERSE, &universe)
                 : status;
    status =
        status == EXIT_DONE ? read_count_option(arguments, "slots", DMX_SLOTS, &slots) : status;
    settings.first_universe = (unsigned)universe;
    settings.slots_each = (unsigned)slots;
    status = status == EXIT_DONE ? open_rig(arguments, &playable) : status;
    status = status == EXIT_DONE ? make_dark_stream(&playable) : status;
    status =
        status == EXIT_DONE ? serve(playable.stream, &settings, connector_of(arguments)) : status;
    playable_free(&playable);
    return status;
}

const struct command command_listen = {
    .name = "listen",
    .operands = "RIG|SHOW",
    .summary = "let a desk or a sequencer drive the chips live, over E1.31",
    .details =
        "Shows what arrives as E1.31 (sACN). The slots go through the rig's fixtures in order.\n"
        "The lights go dark when the last source ends, or is silent for 2.5 seconds.",
    .example = "cuelight listen shows/arcade-rig.json --simulate",
    .options =
        (const struct command_option[]){
            {"universe", 0, "N", "the first universe (default: 1)"},
            {"slots", 0, "N", "how many of each universe are used (default: 512)"},
            {"bind", 0, "ADDRESS", "this machine's address to listen on (default: 127.0.0.1)"},
            {"simulate", 0, NULL, "use the chip models"},
            {0},
        },
    .run = run,
};
