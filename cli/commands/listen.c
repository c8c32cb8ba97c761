#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"
#include "devices/transport/e131_packet.h"
#include "engine/control/live_input.h"
#include "engine/playback/output_session.h"
#include "formats/builtin_shows.h"

static enum exit_status serve(const struct playable *playable, const struct live_settings *settings,
                              connector *connect)
{
    struct output_session session = {.connect = connect, .log_sink = &stderr_log, .brightness = 1};
    struct playhead playhead = playhead_of(playable->show, 0, 0);
    struct error error;
    struct live_input *input =
        stop_signals_catch(&error) ? live_input_open(&playable->show->rig, settings, &error) : NULL;
    bool is_ok = input && output_session_open_lights(&session, playable, &error);
    playhead.playing = false;
    while (is_ok && !stop_is_requested() && output_session_tick(&session, &playhead)) {
        const uint8_t *levels = live_input_wait(input);
        is_ok = !levels || player_set_levels(session.player, levels) || FAIL_NO_MEMORY(&error);
    }
    is_ok &= output_session_close(&session, &error);
    live_input_close(input);
    return is_ok ? EXIT_DONE : failure(&error);
}

/* The live levels are layered over an empty show, which is paused at its only frame. */
static enum exit_status listen_on(const struct rig *rig, const struct live_settings *settings,
                                  connector *connect)
{
    struct playable playable;
    struct problems problems = {0};
    bool opened = blank_show_open(&playable, rig, &problems);
    if (!opened) {
        print_problems(&problems);
    }
    enum exit_status status = opened ? serve(&playable, settings, connect) : EXIT_FAILED;
    problems_free(&problems);
    playable_free(&playable);
    return status;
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
    settings.slots_per_universe = (unsigned)slots;
    status = status == EXIT_DONE ? open_rig(arguments, &playable) : status;
    status = status == EXIT_DONE
                 ? listen_on(&playable.show->rig, &settings, connector_of(arguments))
                 : status;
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
    .run = run,
};
