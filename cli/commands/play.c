#include <unistd.h>

#include "cli/input.h"
#include "cli/options.h"
#include "cli/play_status.h"
#include "cli/stop_signals.h"
#include "editor/preview/window.h"
#include "formats/builtin_shows.h"

struct request {
    const char *path;
    connector *connect;
    struct sound_choice sound;
    struct playhead playhead;
};

/* The bus threads do the timing. This only updates the status, and returns false to stop. */
static bool keeps_running(void *context, const struct playhead *playhead)
{
    struct play_status *status = context;
    if (stop_is_requested()) {
        return false;
    }
    play_status_update(status, playhead);
    int64_t frame = playhead_slot(playhead, clock_now_us(&monotonic_clock), 0).frame;
    return !(player_status(status->player).ended && frame == status->show->frame_count);
}

static void run_without_window(struct output_session *output, struct play_status *status,
                               struct playhead playhead)
{
    output_session_set_audio(output, status->show);
    status->started_us = clock_now_us(&monotonic_clock);
    playhead.clock_us = status->started_us + MAX_RESPONSE_US; /* time to send the first frame */
    while (output_session_tick(output, &playhead, clock_now_us(&monotonic_clock)) &&
           keeps_running(status, &playhead)) {
        sleep_unless_stopped(output_session_interval_us(output));
    }
    output_session_set_audio(output, NULL);
}

/* `preview` is NULL when playing without a window. */
static enum exit_status play(const struct playable *playable, const struct request *request,
                             struct preview *preview)
{
    struct play_status status = {.show = playable->show};
    struct output_session output = {request->connect, request->sound, &stderr_log, .brightness = 1};
    struct error error;
    if (!stop_signals_catch(&error) || !output_session_open_lights(&output, playable, &error)) {
        return failure(&error);
    }
    status.player = output.player;
    status.started_us = clock_now_us(&monotonic_clock);
    enum exit_status result = EXIT_DONE;
    if (!preview) {
        run_without_window(&output, &status, request->playhead);
    } else if (!preview_run(preview, &(struct window_options){&output, keeps_running, &status},
                            &error)) {
        result = failure(&error);
    }
    player_stop(output.player, &error); /* stop before the summary; closing reports any error */
    play_status_finish(&status);
    return output_session_close(&output, &error) ? result : failure(&error);
}

static enum exit_status play_in_window(struct playable *playable, const struct request *request)
{
    struct preview preview;
    struct error error;
    enum exit_status status = EXIT_DONE;
    if (preview_init(&preview, request->path, NULL, playable, &error)) {
        preview.playhead = request->playhead;
        status = play(&preview.stage.playable, request, &preview);
    } else {
        status = failure(&error);
    }
    preview_free(&preview);
    return status;
}

static enum exit_status open_click(const struct arguments *arguments, struct playable *playable,
                                   int *sound)
{
    struct playable rig_source;
    struct error error;
    enum exit_status status = open_rig(arguments, &rig_source);
    if (status == EXIT_DONE) {
        *sound = click_sound_create(&error);
        status = *sound < 0 ? failure(&error) : status;
    }
    struct problems problems = {0};
    if (status == EXIT_DONE &&
        !click_show_open(playable, &rig_source.show->rig, *sound, &problems)) {
        print_problems(&problems);
        status = EXIT_FAILED;
    }
    problems_free(&problems);
    playable_free(&rig_source);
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
        status = option_value(arguments, "click")
                     ? open_click(arguments, &playable, &click)
                     : open_input(arguments, false, COMPILE_PLANNED, &playable);
    }
    status =
        status == EXIT_DONE ? read_time_option(arguments, "from", playable.show, &from_us) : status;
    if (status == EXIT_DONE) {
        request.playhead = playhead_of(playable.show, from_us, 0);
        request.playhead.looping = click >= 0 || option_value(arguments, "loop");
        status = option_value(arguments, "preview") ? play_in_window(&playable, &request)
                                                    : play(&playable, &request, NULL);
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
    .details =
        "Plays on the buses that the rig names, in sync with the show's audio. A chip that\n"
        "stops answering is reported, and is restored when it answers again. The lights turn\n"
        "off at the end of the show, after an error, and on Ctrl+C.",
    .example = "cuelight play shows/arcade.json --simulate --preview",
    .options =
        (const struct command_option[]){
            {"from", 0, "TIME", "start at this time"},
            {"loop", 0, NULL, "start again at the end, with no gap"},
            {"preview", 0, NULL, "also open the preview window, which controls playback"},
            {"simulate", 0, NULL, "play on the chip models, in real time"},
            {"click", 0, NULL, "play a click and a flash each second, to calibrate the delays"},
            {0},
        },
    .compiles = true,
    .plays_audio = true,
    .drives_lights = true,
    .run = run,
};
