#include <stdio.h>

#include "cli/input.h"
#include "engine/rig/rig_match.h"
#include "formats/report/flash_report.h"
#include "formats/report/mix_report.h"
#include "formats/report/report_file.h"

/* Prints what is neither an error nor a warning. */
static enum exit_status write_advice(const struct playable *playable)
{
    struct flash_report flashes = {0};
    struct error error;
    bool checked = flash_check(playable->stream, NULL, &flashes, &error);
    if (checked) {
        report_write_dim_light(stdout, playable->show, &playable->report);
        flash_report_write(stdout, playable->show, &flashes);
    }
    free(flashes.passages.items);
    return checked ? EXIT_DONE : failure(&error);
}

static bool is_first_on_its_hardware(const struct show_library *library, size_t index)
{
    const struct rig *rig = &library->entries.items[index]->playable.show->rig;
    for (size_t i = 0; i < index; i++) {
        if (rigs_have_same_wiring(rig, &library->entries.items[i]->playable.show->rig)) {
            return false;
        }
    }
    return true;
}

static enum exit_status check_playlist(const struct arguments *arguments)
{
    struct show_library library;
    enum exit_status status = open_library(arguments, COMPILE_ALL, &library);
    status = library.skipped > 0 ? EXIT_FAILED : status;
    if (status == EXIT_DONE) {
        printf("%s: ok; %zu show%s\n", arguments->operands[0], library.entries.count,
               plural(library.entries.count));
    }
    for (size_t i = 0; status == EXIT_DONE && i < library.entries.count; i++) {
        const struct playable *playable = &library.entries.items[i]->playable;
        status = write_advice(playable);
    }
    for (size_t i = 0; status == EXIT_DONE && i < library.entries.count; i++) {
        const struct playable *playable = &library.entries.items[i]->playable;
        if (is_first_on_its_hardware(&library, i)) {
            status = mix_report_write(stdout, &library, playable)
                         ? status
                         : failure(&(struct error){"out of memory"});
            report_write_hazards(stdout, &playable->show->rig);
        }
    }
    show_library_free(&library);
    return status;
}

static enum exit_status run(const struct arguments *arguments)
{
    if (playlist_file_is(arguments->operands[0])) {
        return check_playlist(arguments);
    }
    struct playable playable;
    enum exit_status status = open_input(arguments, true, COMPILE_ALL, &playable);
    if (status == EXIT_DONE) {
        const struct show *show = playable.show;
        const struct rig *rig = &show->rig;
        printf("%s: ok; %zu device%s, %zu fixture%s", arguments->operands[0], rig->devices.count,
               plural(rig->devices.count), rig->fixtures.count, plural(rig->fixtures.count));
        printf("%s\n",
               show->node ? format_text(", %s", format_time(show->duration_us).text).text : "");
        report_write_power(stdout, show, &playable.report.power);
        status = write_advice(&playable);
        report_write_hazards(stdout, rig);
    }
    playable_free(&playable);
    return status;
}

const struct command command_check = {
    .name = "check",
    .operands = "SHOW",
    .summary = "list every error and warning, with locations and suggested fixes",
    .details =
        "Lists every error and warning in a show, rig or playlist, each with its location and a\n"
        "suggested fix. A valid show is then compiled, to find frames that overload a bus. If\n"
        "the rig has \"power\", the peak supply current and chip temperatures are reported too.\n"
        "It also says where a chip cannot meet its \"tolerance\" or, without one, how long the\n"
        "show uses PWM steps that give no effective brightness control. Last, it lists the\n"
        "passages in which many lights flash more than three times a second. For a playlist, it\n"
        "gives bounds on the bus load and the current of any mix of its shows as layers.",
    .example = "cuelight check shows/arcade.json",
    .compiles = true,
    .run = run,
};
