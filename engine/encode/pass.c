#include "engine/encode/pass.h"

#include "devices/state_levels.h"

bool pass_init(struct pass *pass, const struct pass_settings *settings)
{
    *pass = (struct pass){.settings = *settings, .writer.stream = &pass->stream};
    pass->report.devices = array_new(settings->bus->devices.count, sizeof(struct device_report));
    pass->states = array_new(settings->bus->devices.count, sizeof *pass->states);
    if (!bus_stream_init(&pass->stream, settings->bus) || !pass->report.devices || !pass->states) {
        return false;
    }
    call_groups_program(&settings->groups, &pass->stream.setup);
    for (size_t i = 0; i < settings->bus->devices.count; i++) {
        pass->states[i] = state_dark(&pass->stream.setup.chips[i]);
    }
    return true;
}

void pass_free(struct pass *pass)
{
    bus_stream_free(&pass->stream);
    block_writer_free(&pass->writer);
    free(pass->states);
    free(pass->report.devices);
    pass->report.devices = NULL;
}

static double clocks_per_frame(const struct pass *pass)
{
    return 1000.0 * pass->settings.bus->clock_hz /
           (double)pass->settings.timeline->show->rate.frames_per_1000_s;
}

int64_t pass_clocks_left(const struct pass *pass)
{
    return (int64_t)clocks_per_frame(pass) - pass->overrun;
}

void pass_send(struct pass *pass, int64_t frame, struct traffic traffic)
{
    struct bus_report *report = &pass->report;
    struct traffic_cost cost = traffic_measure(traffic, pass->stream.setup.rules.type);
    double load = (double)cost.clocks / clocks_per_frame(pass);
    report->bytes += cost.bytes;
    report->stops += cost.transactions;
    report->clocks += cost.clocks;
    if (load > report->peak_load) {
        report->peak_load = load;
        report->peak_frame = frame;
    }
    if (pass->settings.fit) {
        pass->overrun = MAX(0, (int64_t)cost.clocks - pass_clocks_left(pass));
    } else if (load > 1 && report->overloaded_frames++ == 0) {
        report->first_overloaded_frame = frame;
    }
    block_writer_add(&pass->writer, frame, traffic);
    if (pass->settings.progress && frame_starts_block(frame + 1)) {
        pass->settings.progress(pass->settings.context, BLOCK_FRAMES);
    }
}

void pass_note_fitted(struct pass *pass, int64_t frame, double error)
{
    pass->report.fitted_frames++;
    if (error > pass->report.worst_error) {
        pass->report.worst_error = error;
        pass->report.worst_error_frame = frame;
    }
}

void pass_note_peak(struct pass *pass, size_t chip, unsigned outputs, unsigned without_offset)
{
    const struct chip_setup *setup = &pass->stream.setup.chips[chip];
    double current_ma = setup->chip->encoder->current_ma(setup);
    pass->report.devices[chip] =
        (struct device_report){outputs * current_ma, without_offset * current_ma};
}

/* Each tactic is measured on the plan, a window at a time. What that misses goes to the largest. */
static void balance_savings(struct bus_report *report)
{
    int64_t missed = (int64_t)report->baselines.best_delta - (int64_t)report->bytes;
    enum tactic largest = 0;
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        missed -= report->saved[tactic];
        largest = report->saved[tactic] > report->saved[largest] ? tactic : largest;
    }
    report->saved[largest] += missed;
}

bool pass_finish(struct pass *pass, struct error *error)
{
    struct bus_report *report = &pass->report;
    double frames = (double)pass->settings.timeline->show->frame_count + 1;
    report->mean_load = (double)report->clocks / (frames * clocks_per_frame(pass));
    if (report->fitted_frames == 0) {
        balance_savings(report);
    }
    return block_writer_finish(&pass->writer, error);
}
