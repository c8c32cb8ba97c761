#include "cli/command_table.h"

#include "base/array.h"

extern const struct command command_check, command_compile, command_dump, command_preview,
    command_render, command_edit, command_play, command_probe, command_off, command_beats,
    command_draft, command_outputs, command_convert, command_run_unattended, command_listen;

const struct command *command_at(size_t index)
{
    static const struct command *const commands[] = {
        &command_check,
        &command_compile,
        &command_dump,
#if CUELIGHT_WINDOW
        &command_preview,
        &command_render,
        &command_edit,
#endif
        &command_play,
        &command_run_unattended,
        &command_listen,
        &command_probe,
        &command_off,
        &command_beats,
        &command_draft,
        &command_outputs,
        &command_convert,
    };
    return index < COUNT_OF(commands) ? commands[index] : NULL;
}
