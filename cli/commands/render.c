#include "cli/input.h"
#include "devices/base/path.h"
#include "editor/stage/snapshot.h"

enum { SMALLEST = 16, LARGEST = 8192 };

static enum exit_status read_size(const struct arguments *arguments, struct picture *picture)
{
    const char *text = option_value(arguments, "size");
    char *rest;
    long width = strtol(text ? text : "1280x720", &rest, 10);
    long height = *rest == 'x' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || MIN(width, height) < SMALLEST || MAX(width, height) > LARGEST) {
        return usage_error(arguments->command,
                           "--size takes a width and a height from %d to %d, as in 1920x1080",
                           SMALLEST, LARGEST);
    }
    *picture = (struct picture){(int)width, (int)height, NULL};
    return EXIT_DONE;
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *output = option_value(arguments, "output");
    if (!output || !path_has_extension(output, ".png")) {
        return usage_error(arguments->command, "it needs -o and a file that ends in .png");
    }
    struct picture picture = {0};
    struct playable playable = {0};
    int64_t time_us = 0;
    enum exit_status status = read_size(arguments, &picture);
    status = status == EXIT_DONE ? open_input(arguments, true, &playable) : status;
    status =
        status == EXIT_DONE ? read_time_option(arguments, "at", playable.show, &time_us) : status;
    struct error error;
    if (status == EXIT_DONE && !(stage_snapshot(playable.stream, time_us, &picture, &error) &&
                                 png_file_save(&picture, output, &error))) {
        status = failure(&error);
    }
    free(picture.rgb);
    playable_free(&playable);
    return status;
}

const struct command command_render = {
    .name = "render",
    .operands = "SHOW|STREAM",
    .summary = "draw one moment as a PNG, with no display",
    .details = "Draws the stage at one moment, as the preview shows it, and needs no display.",
    .example = "cuelight render shows/arcade.json --at 12.5 -o arcade.png",
    .options =
        (const struct command_option[]){
            {"at", 0, "TIME", "the moment: 12.5, 1:02.5, 8b or @mark (default: 0)"},
            {"output", 'o', "FILE", "the PNG to write"},
            {"size", 0, "WxH", "in pixels (default: 1280x720)"},
            {0},
        },
    .compiles = true,
    .run = run,
};
