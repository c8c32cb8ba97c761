#include <unistd.h>

#include "base/path.h"
#include "cli/console.h"
#include "cli/input.h"
#include "cli/options.h"
#include "editor/stage/stage_renderer.h"
#include "formats/picture/y4m.h"

enum { MIN_SIZE_PIXELS = 16, MAX_SIZE_PIXELS = 8192 };

static enum exit_status read_size(const struct arguments *arguments, struct picture *picture)
{
    const char *text = option_value(arguments, "size");
    char *rest;
    long width = strtol(text ? text : "1280x720", &rest, 10);
    long height = *rest == 'x' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || MIN(width, height) < MIN_SIZE_PIXELS || MAX(width, height) > MAX_SIZE_PIXELS) {
        return usage_error(arguments->command,
                           "--size takes a width and a height from %d to %d, as in 1920x1080",
                           MIN_SIZE_PIXELS, MAX_SIZE_PIXELS);
    }
    *picture = (struct picture){(int)width, (int)height, NULL};
    return EXIT_DONE;
}

/* Write errors stay flagged on standard output, and `main` reports them. */
static bool write_video(struct stage_renderer *stage, const struct show *show, int64_t from_us,
                        int64_t to_us, struct error *error)
{
    console_allow_binary_output();
    y4m_write_header(stdout, &stage->picture, show->rate);
    for (int64_t frame = frame_at_or_after(show->rate, from_us);
         frame < frame_at_or_after(show->rate, to_us) && !ferror(stdout); frame++) {
        if (!stage_renderer_draw(stage, frame_time_us(show->rate, frame), error)) {
            return false;
        }
        y4m_write_frame(stdout, &stage->picture);
    }
    return true;
}

static enum exit_status render(const struct arguments *arguments, const struct playable *playable,
                               struct picture size)
{
    const char *output = option_value(arguments, "output");
    int64_t time_us;
    int64_t end_us;
    if (read_time_option(arguments, "at", playable->show, &time_us) != EXIT_DONE ||
        read_time_option(arguments, "to", playable->show, &end_us) != EXIT_DONE) {
        return EXIT_USAGE;
    }
    end_us = option_value(arguments, "to") ? end_us : playable->show->duration_us;
    if (!output && end_us <= time_us) {
        return usage_error(arguments->command, "the video would be empty; put --at before its end");
    }
    struct stage_renderer stage;
    struct error error;
    bool drawn = stage_renderer_open(&stage, playable, size.width, size.height, &error) &&
                 (output ? stage_renderer_draw(&stage, time_us, &error) &&
                               png_file_save(&stage.picture, output, &error)
                         : write_video(&stage, playable->show, time_us, end_us, &error));
    stage_renderer_close(&stage);
    return drawn ? EXIT_DONE : failure(&error);
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *output = option_value(arguments, "output");
    bool is_video = option_value(arguments, "video");
    if (is_video && (output || isatty(STDOUT_FILENO))) {
        return usage_error(
            arguments->command,
            "--video writes to standard output; pipe it into `ffmpeg -i - show.mp4`");
    }
    if (!is_video &&
        (!output || !path_has_extension(output, ".png") || option_value(arguments, "to"))) {
        return usage_error(arguments->command, "give either -o FILE.png or --video");
    }
    struct picture picture = {0};
    struct playable playable = {0};

    enum exit_status status = read_size(arguments, &picture);
    /* Only --fit needs a compile, since the changes it postpones depend on all earlier frames. */
    enum compile_extent extent = option_value(arguments, "fit") ? COMPILE_PLANNED : COMPILE_NONE;
    status = status == EXIT_DONE ? open_input(arguments, true, extent, &playable) : status;
    status = status == EXIT_DONE ? render(arguments, &playable, picture) : status;
    playable_free(&playable);
    return status;
}

const struct command command_render = {
    .name = "render",
    .operands = "SHOW|STREAM",
    .summary = "draw a picture or a video, without a display",
    .details = "Draws the stage as the preview shows it, and needs no display. A video pipes into "
               "ffmpeg:\n"
               "cuelight render show.json --video | ffmpeg -i - -pix_fmt yuv420p show.mp4",
    .example = "cuelight render shows/arcade.json --at 12.5 -o arcade.png",
    .options =
        (const struct command_option[]){
            {"at", 0, "TIME", "the time to draw: 12.5, 1:02.5, 8b or @mark (default: 0)"},
            {"output", 'o', "FILE", "the PNG to write"},
            {"video", 0, NULL, "write every frame from --at on to standard output"},
            {"to", 0, "TIME", "where the video ends (default: the end of the show)"},
            {"size", 0, "WxH", "the picture size in pixels (default: 1280x720)"},
            {0},
        },
    .compiles = true,
    .run = run,
};
