#include <string.h>

#include "cli/each_bus.h"
#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"
#include "formats/report/probe_report.h"
#include "formats/report/report_file.h"

static bool test_bus(struct link *link, void *context, struct error *error)
{
    size_t *faults = context;
    struct led_test_result *results = array_new(link->bus->devices.count, sizeof *results);
    if (!results) {
        return FAIL_NO_MEMORY(error);
    }
    probe_test(link, results);
    *faults += probe_report_write(stdout, link, results);
    free(results);
    return true;
}

static enum exit_status test(const struct arguments *arguments, const struct stream *stream)
{
    size_t faults = 0;
    enum exit_status status = on_each_bus(arguments, stream, test_bus, &faults);
    if (status == EXIT_DONE || faults > 0) {
        printf("\n%zu fault%s found. Use --walk to light each LED in turn and check it by eye.\n",
               faults, plural(faults));
        probe_report_caveats(stdout, &stream->show->rig);
        report_write_hazards(stdout, &stream->show->rig);
    }
    return faults > 0 ? EXIT_FAILED : status;
}

struct walk {
    const struct device *only; /* NULL for all devices */
    struct length step;
};

static bool walk_bus(struct link *link, void *context, struct error *error)
{
    const struct walk *walk = context;
    bool is_ok = true;
    for (size_t i = 0; is_ok && i < link->bus->devices.count; i++) {
        const struct device *device = link->bus->devices.items[i];
        for (unsigned channel = 0; is_ok && channel < device->chip->channels &&
                                   link_reaches(link, i) && !stop_is_requested();
             channel++) {
            if ((walk->only && walk->only != device) || !device_fixture(device, channel)) {
                continue;
            }
            is_ok = probe_light(link, device, channel, error);
            printf("%s, on channel %u of \"%s\"\n", channel_label(device, channel).text, channel,
                   device->name);
            fflush(stdout);
            sleep_unless_stopped(walk->step.us);
        }
    }
    return is_ok && probe_light(link, NULL, 0, error);
}

static enum exit_status walk(const struct arguments *arguments, const struct stream *stream)
{
    struct walk walk = {.step.us = US_PER_SECOND};
    const char *step = option_value(arguments, "step");
    struct error error;
    if (step && !length_parse(step, &stream->show->time_base.tempo, &walk.step, &error)) {
        return usage_error(arguments->command, "--step: %s", error.message);
    }
    enum exit_status status = read_device_option(arguments, &stream->show->rig, &walk.only);
    return status == EXIT_DONE ? on_each_bus(arguments, stream, walk_bus, &walk) : status;
}

static enum exit_status run(const struct arguments *arguments)
{
    bool is_walk = option_value(arguments, "walk");
    if (!is_walk && (option_value(arguments, "step") || option_value(arguments, "device"))) {
        return usage_error(arguments->command, "--step and --device require --walk");
    }
    struct playable playable;
    enum exit_status status = open_rig(arguments, &playable);
    struct problems problems = {0};
    if (status == EXIT_DONE && !playable_check_hardware(&playable, &problems)) {
        status = EXIT_FAILED;
    }
    print_problems(&problems);
    problems_free(&problems);
    if (status == EXIT_DONE) {
        status = is_walk ? walk(arguments, playable.stream) : test(arguments, playable.stream);
    }
    playable_free(&playable);
    return status;
}

const struct command command_probe = {
    .name = "probe",
    .operands = "RIG|SHOW",
    .summary = "find missing chips, faulty LEDs and wrong wiring",
    .details =
        "Reports which chips answer, and runs their built-in tests for open and shorted LEDs and\n"
        "overtemperature. The LEDs flash briefly. The exit status is 1 if it finds a fault.",
    .example = "cuelight probe shows/arcade-rig.json --simulate",
    .options =
        (const struct command_option[]){
            {"walk", 0, NULL, "instead, light one channel at a time and print its name"},
            {"step", 0, "TIME", "how long each channel is lit (default: 1s)"},
            {"device", 0, "NAME", "walk only this device"},
            {"simulate", 0, NULL, "use the chip models"},
            {0},
        },
    .drives_lights = true,
    .run = run,
};
