#include <stdio.h>

#include "cli/command.h"
#include "engine/audio/speaker.h"

static void print_name(void *context, const char *name)
{
    (void)context;
    puts(name);
}

static enum exit_status run(const struct arguments *arguments)
{
    (void)arguments;
    struct error error;
    return speaker_list(&(struct log_sink){print_name, NULL}, &error) ? EXIT_DONE : failure(&error);
}

const struct command command_outputs = {
    .name = "outputs",
    .operands = "",
    .summary = "list the audio outputs",
    .details =
        "Lists the audio outputs. Select one with --audio-device, or \"audio_device\" in a rig.",
    .example = "cuelight outputs",
    .run = run,
};
