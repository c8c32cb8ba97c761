#include "engine/compile/pass.h"

#include "base/bits.h"
#include "engine/compile/bus_setup_choice.h"
#include "engine/compile/output_meter.h"

struct pass {
    const struct pass_settings *settings;
    struct pass_result *result;
    struct encoder *encoder;
    struct output_meter *meter;
    struct block_writer writer;
};

static void measure_frame(struct pass *pass, const struct encoded_frame *frame)
{
    struct bus_report *report = &pass->result->report;
    const struct traffic_cost cost = frame->cost;
    report->bytes += cost.bytes;
    report->stops += cost.transactions;
    report->min_peak_clocks = MAX(report->min_peak_clocks,
                                  bus_setup_frame_clocks(&pass->result->stream.setup, cost.clocks));
    load_summary_add(&report->load, frame->number, frame->load,
                     frame->is_overloaded && !pass->settings->fit);
    report->fitted_frames += frame->is_fitted;
    if (frame->fit_error > report->worst_error) {
        report->worst_error = frame->fit_error;
        report->worst_error_frame = frame->number;
    }
    if (output_meter_add(pass->meter, frame, encoder_plan(pass->encoder))) {
        pass->result->ineffective_frames[frame->number / 64] |= BIT(frame->number % 64);
    }
}

static size_t block_count(const struct channel_source *source)
{
    return (size_t)source->frame_count / BLOCK_FRAMES + 1;
}

/* Sub Calls rarely make up for a lag as large as the rival's whole size. */
static bool is_far_behind(const struct pass *pass, size_t block)
{
    const uint64_t *rival = pass->settings->rival;
    return rival &&
           pass->result->report.bytes > rival[block] + rival[block_count(pass->settings->source)];
}

static bool start_block(struct pass *pass, const struct encoded_frame *previous,
                        struct error *error)
{
    const struct pass_settings *settings = pass->settings;
    if (settings->cancel && *settings->cancel) {
        return FAIL(error, "the compile was cancelled");
    }
    if (settings->progress && previous->number >= 0) {
        settings->progress(settings->context, BLOCK_FRAMES);
    }
    pass->result->bytes_before_block[(previous->number + 1) / BLOCK_FRAMES] =
        pass->result->report.bytes;
    return block_writer_start(&pass->writer, previous->states, error);
}

static bool encode_frames(struct pass *pass, struct error *error)
{
    struct channel_source *source = pass->settings->source;
    struct encoded_frame frame;
    encoder_start(pass->encoder, source, FRAME_OF_SETUP, NULL);
    if (!encoder_next(pass->encoder, &frame, error)) {
        return false;
    }
    while (frame.number < source->frame_count) {
        bool starts_block = frame_starts_block(frame.number + 1);
        if (starts_block && is_far_behind(pass, (size_t)(frame.number + 1) / BLOCK_FRAMES)) {
            pass->result->is_abandoned = true;
            return true;
        }
        if ((starts_block && !start_block(pass, &frame, error)) ||
            !encoder_next(pass->encoder, &frame, error)) {
            return false;
        }
        measure_frame(pass, &frame);
        block_writer_add(&pass->writer, frame.number, frame.traffic);
    }
    pass->result->bytes_before_block[block_count(source)] = pass->result->report.bytes;
    return block_writer_finish(&pass->writer, error);
}

bool pass_run(const struct pass_settings *settings, struct pass_result *result, struct error *error)
{
    const struct bus *bus = settings->bus;
    result->report.devices = array_new(bus->devices.count, sizeof(struct device_report));
    result->ineffective_frames =
        array_new(pass_frame_words(settings->source->frame_count), sizeof(uint64_t));
    result->bytes_before_block = array_new(block_count(settings->source) + 1, sizeof(uint64_t));
    if (!bus_stream_init(&result->stream, bus) || !result->report.devices ||
        !result->ineffective_frames || !result->bytes_before_block) {
        return FAIL_NO_MEMORY(error);
    }
    struct bus_setup *setup = &result->stream.setup;
    bus_setup_program(setup, &settings->groups, settings->tactics);
    struct encoder_settings encoder_settings = {
        .bus = bus,
        .setup = setup,
        .tactics = settings->tactics,
        .look_ahead = LOOK_AHEAD_COMPILE,
        .ease_peaks = settings->ease_peaks,
        .fit = settings->fit,
        .time_budgets = settings->time_budgets,
        .allocations = settings->allocations,
        .dark_states = settings->dark_states,
        .survey = settings->survey,
        .report = &result->report,
    };
    struct pass pass = {settings,
                        result,
                        encoder_new(&encoder_settings),
                        output_meter_new(bus, setup),
                        {.stream = &result->stream}};
    bool ran = pass.encoder && pass.meter ? encode_frames(&pass, error) : FAIL_NO_MEMORY(error);
    if (ran) {
        output_meter_finish(pass.meter, setup, result->report.devices);
        result->report.resends_currents = bus_setup_resends_currents(setup);
        result->report.can_save = bus_has_addresses((enum bus_type)bus->type);
    }
    block_writer_free(&pass.writer);
    free(pass.meter);
    encoder_free(pass.encoder);
    return ran;
}

void pass_result_free(struct pass_result *result)
{
    bus_stream_free(&result->stream);
    free(result->report.devices);
    free(result->ineffective_frames);
    free(result->bytes_before_block);
    *result = (struct pass_result){0};
}
