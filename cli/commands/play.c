#include <unistd.h>

#include "cli/input.h"
#include "cli/options.h"
#include "cli/play_status.h"
#include "cli/stop_signals.h"
#include "editor/preview/window.h"
#include "formats/click_show.h"

enum { SILENT_TICK_US = 50000 };

struct request {
    const char *path;
    connector *connect;
    struct sound_choice sound;
    struct playhead playhead;
};

/* The buses keep their own time. This passes on what moved the playhead, and says how it goes. */
static bool take_turn(void *context, const struct playhead *playhead)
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

static void run_without_window(struct play_status *status, const struct request *request)
{
    struct log_sink log_sink = play_status_log_sink(status);
    struct sound_settings settings = sound_settings_of(status->show, &request->sound);
    struct soundtrack *soundtrack = soundtrack_open(&settings, &log_sink);
    struct playhead playhead = request->playhead;
    playhead.clock_us = status->started_us = clock_now_us(&monotonic_clock);
    soundtrack_sync(soundtrack, &playhead, &log_sink);
    while (take_turn(status, &playhead)) {
        sleep_unless_stopped(soundtrack ? AUDIO_SYNC_INTERVAL_US : SILENT_TICK_US);
        soundtrack_sync(soundtrack, &playhead, &log_sink);
    }
    soundtrack_close(soundtrack);
}

/* `preview` is NULL for no window. */
static enum exit_status play(const struct stream *stream, const struct request *request,
                             struct preview *preview)
{
    struct error error;
    struct player *player =
        stop_signals_catch(&error) ? player_open(stream, request->connect, &error) : NULL;
    if (!player) {
        return failure(&error);
    }
    struct play_status status = {
        .player = player, .show = stream->show, .started_us = clock_now_us(&monotonic_clock)};
    struct error window_error;
    bool shown = true;
    if (preview) {
        struct window_options options = {request->sound, play_status_log_sink(&status), take_turn,
                                         &status};
        shown = preview_run(preview, &options, &window_error);
    } else {
        run_without_window(&status, request);
    }
    bool stopped = player_stop(player, &error);
    play_status_finish(&status);
    player_free(player);
    enum exit_status result = shown ? EXIT_DONE : failure(&window_error);
    return stopped ? result : failure(&error);
}

static enum exit_status play_in_window(struct playable *playable, const struct request *request)
{
    struct preview preview;
    struct error error;
    enum exit_status status = EXIT_DONE;
    if (preview_init(&preview, request->path, NULL, playable, &error)) {
        preview.playhead = request->playhead;
        status = play(preview.playable.stream, request, &preview);
    } else {
        status = failure(&error);
    }
    preview_free(&preview);
    return status;
}

static enum exit_status open_click(const struct arguments *arguments, struct playable *playable,
                                   int *sound)
{
    struct playable own;
    struct error error;
    enum exit_status status = open_rig(arguments, &own);
    if (status == EXIT_DONE) {
        *sound = click_sound_create(&error);
        status = *sound < 0 ? failure(&error) : status;
    }
    struct problems problems = {0};
    if (status == EXIT_DONE && !click_show_open(playable, &own.show->rig, *sound, &problems)) {
        print_problems(&problems);
        status = EXIT_FAILED;
    }
    problems_free(&problems);
    playable_free(&own);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct request request = {.path = arguments->operands[0], .connect = connector_of(arguments)};
    struct playable playable = {0};
    int click = -1;
    int64_t from_us;
    enum exit_status status = read_sound_options(arguments, &request.sound);
    if (status == EXIT_DONE) {
        status = option_value(arguments, "click") ? open_click(arguments, &playable, &click)
                                                  : open_input(arguments, false, &playable);
    }
    status =
        status == EXIT_DONE ? read_time_option(arguments, "from", playable.show, &from_us) : status;
    if (status == EXIT_DONE) {
        request.playhead = playhead_of(playable.show, from_us, 0);
        request.playhead.looping = click >= 0 || option_value(arguments, "loop");
        status = option_value(arguments, "preview") ? play_in_window(&playable, &request)
                                                    : play(playable.stream, &request, NULL);
    }
    playable_free(&playable);
    if (click >= 0) {
        close(click);
    }
    return status;
}

const struct command command_play = {
    .name = "play",
    .operands = "SHOW|STREAM",
    .summary = "play on hardware",
    .details = "Plays on the buses that the rig names, in step with the show's audio. A chip that\n"
               "stops answering is named, and is put right when it is back. The end, an error and\n"
               "Ctrl+C all leave the lights dark.",
    .example = "cuelight play shows/arcade.json --simulate --preview",
    .options =
        (const struct command_option[]){
            {"from", 0, "TIME", "start there"},
            {"loop", 0, NULL, "start again at the end, with no gap"},
            {"preview", 0, NULL, "show the window too; its controls move the lights"},
            {"simulate", 0, NULL, "play on the chip models, in real time"},
            {"click", 0, NULL, "instead, click and flash once a second, to set the delays by"},
            {0},
        },
    .compiles = true,
    .sounds = true,
    .run = run,
};
