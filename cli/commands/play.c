#include "cli/input.h"
#include "cli/play_status.h"
#include "cli/stop_signals.h"
#include "editor/preview/window.h"

enum { TURN_US = 50000 };

/* The buses keep their own time. This passes on what moved the playhead, and says how it goes. */
static bool take_turn(void *context, struct playhead *playhead)
{
    struct play_status *status = context;
    player_follow(status->player, playhead);
    if (stop_is_requested()) {
        return false;
    }
    play_status_update(status, playhead);
    struct player_status state = player_status(status->player);
    int64_t frame = playhead_slot(playhead, clock_now_us(&monotonic_clock), 0).frame;
    return !state.failed && !(state.ended && frame == status->show->frame_count);
}

/* `preview` is NULL for no window. */
static enum exit_status play(const struct stream *stream, connector *connect,
                             struct playhead *playhead, struct preview *preview)
{
    struct error error;
    struct player *player =
        stop_signals_catch(&error) ? player_open(stream, connect, &error) : NULL;
    if (!player) {
        return failure(&error);
    }
    playhead->clock_us = clock_now_us(&monotonic_clock);
    struct play_status status = {
        .player = player, .show = stream->show, .started_us = playhead->clock_us};
    struct error window_error;
    bool shown =
        !preview || preview_run(preview, &(struct follower){take_turn, &status}, &window_error);
    while (!preview && take_turn(&status, playhead)) {
        sleep_unless_stopped(TURN_US);
    }
    bool stopped = player_stop(player, &error);
    play_status_finish(&status);
    player_free(player);
    enum exit_status result = shown ? EXIT_DONE : failure(&window_error);
    return stopped ? result : failure(&error);
}

static enum exit_status play_in_window(const char *path, struct playable *playable,
                                       connector *connect, const struct playhead *playhead)
{
    struct preview preview;
    struct error error;
    enum exit_status status = EXIT_DONE;
    if (preview_init(&preview, path, NULL, playable, &error)) {
        preview.playhead = *playhead;
        status = play(preview.playable.stream, connect, &preview.playhead, &preview);
    } else {
        status = failure(&error);
    }
    preview_free(&preview);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct playable playable;
    int64_t from_us;
    enum exit_status status = open_input(arguments, false, &playable);
    status =
        status == EXIT_DONE ? read_time_option(arguments, "from", playable.show, &from_us) : status;
    if (status == EXIT_DONE) {
        connector *connect =
            option_value(arguments, "simulate") ? connect_simulation : connect_hardware;
        struct playhead playhead = playhead_of(playable.show, from_us, 0);
        playhead.looping = option_value(arguments, "loop");
        status = option_value(arguments, "preview")
                     ? play_in_window(arguments->operands[0], &playable, connect, &playhead)
                     : play(playable.stream, connect, &playhead, NULL);
    }
    playable_free(&playable);
    return status;
}

const struct command command_play = {
    .name = "play",
    .operands = "SHOW|STREAM",
    .summary = "play on hardware",
    .details =
        "Plays on the buses that the rig names. A chip that stops answering is named, and is\n"
        "put right when it is back. The end, an error and Ctrl+C all leave the lights dark.",
    .example = "cuelight play shows/arcade.json --simulate --preview",
    .options =
        (const struct command_option[]){
            {"from", 0, "TIME", "start there"},
            {"loop", 0, NULL, "start again at the end, with no gap"},
            {"preview", 0, NULL, "show the window too; its controls move the lights"},
            {"simulate", 0, NULL, "play on the chip models, in real time"},
            {0},
        },
    .compiles = true,
    .run = run,
};
