#include "engine/compile/compile.h"

#include <pthread.h>

#include "base/bits.h"
#include "base/parallel.h"
#include "engine/compile/bus_compile.h"
#include "engine/compile/bus_setup_choice.h"
#include "engine/compile/overload_check.h"
#include "engine/compile/tolerance_check.h"
#include "engine/compile/wire_plan.h"
#include "engine/mix/limiter.h"
#include "engine/mix/mixer.h"

/* Each bus is a job of its own. Those that overload a shared wire are then compiled again. */
struct work {
    const struct compile_options *options;
    struct timeline timeline;
    ARRAY_OF(const struct bus *) buses; /* to compile */
    bool is_small;
    struct bus_result *results; /* for every bus of the rig */
    float **time_budgets;       /* likewise; NULL except in the second compile */

    pthread_mutex_t lock; /* for the progress */
    int64_t frames_done;
};

static void report_progress(void *context, int64_t more_frames)
{
    struct work *work = context;
    double all_frames = (double)(work->timeline.show->frame_count + 1) * (double)work->buses.count;
    pthread_mutex_lock(&work->lock);
    work->frames_done += more_frames;
    work->options->progress(work->options->context, (double)work->frames_done / all_frames);
    pthread_mutex_unlock(&work->lock);
}

/* A player should start promptly, so it searches thoroughly only if its bus cannot keep up. */
static bool search_passes(const struct work *work, struct pass_settings *settings,
                          struct error *error)
{
    struct bus_result *result = &work->results[settings->bus->index];
    bool is_thorough = work->is_small && work->options->extent == COMPILE_ALL;
    if (!bus_compile(settings, is_thorough, result, error)) {
        return false;
    }
    const struct bus_report *report = &result->best.report;
    if (is_thorough || !work->is_small ||
        report->load.overloaded_frames + report->fitted_frames == 0) {
        return true;
    }
    bus_result_free(result);
    settings->progress = NULL;
    return bus_compile(settings, true, result, error);
}

static bool compile_bus(void *context, size_t index, struct error *error)
{
    struct work *work = context;
    struct pass_settings settings = {
        .source = mixer_of_show(&work->timeline, work->options->gains, 1),
        .bus = work->buses.items[index],
        .tactics = work->options->tactics,
        .fit = work->options->fit,
        .time_budgets = work->time_budgets[work->buses.items[index]->index],
        .cancel = work->options->cancel,
        .context = work,
    };
    settings.progress = work->options->progress && !settings.time_budgets ? report_progress : NULL;
    bus_result_free(&work->results[settings.bus->index]);
    bool compiled = settings.source ? search_passes(work, &settings, error) : FAIL_NO_MEMORY(error);
    channel_source_free(settings.source);
    return compiled;
}

/* A bus without addresses always sends whole chips. It needs no plan if all of them fit a frame. */
static bool needs_planning(const struct bus_stream *stream, const struct show *show)
{
    const struct bus_setup *setup = &stream->setup;
    size_t clocks;
    return bus_has_addresses(setup->rules.type) || bus_shares_wire(stream->bus) ||
           !bus_setup_measure(setup, SETUP_STATE, SETUP_STATE, &clocks) ||
           (double)bus_setup_frame_clocks(setup, clocks) * show->fps > setup->rules.clock_hz;
}

/* Returns true if a dozen passes over the show's I2C and UFm buses take about a second. */
static bool is_small(const struct show *show)
{
    enum { MAX_CHIP_FRAMES = 1 << 16 };
    int64_t chips = 0;
    for (size_t i = 0; i < show->rig.buses.count; i++) {
        const struct bus *bus = &show->rig.buses.items[i];
        chips += bus_has_addresses((enum bus_type)bus->type) ? (int64_t)bus->devices.count : 0;
    }
    return chips * show->frame_count <= MAX_CHIP_FRAMES;
}

static bool choose_buses(struct work *work, struct stream *stream)
{
    enum compile_extent extent = work->options->extent;
    bool listed = true;
    for (size_t i = 0; listed && i < stream->buses.count; i++) {
        struct bus_stream *bus = &stream->buses.items[i];
        if (extent == COMPILE_ALL ||
            (extent == COMPILE_PLANNED && needs_planning(bus, stream->show))) {
            listed = ARRAY_PUSH(&work->buses, bus->bus);
        } else {
            bus_setup_choose_defaults(&bus->setup, bus->bus, work->options->tactics);
        }
    }
    return listed;
}

/* Gives each bus on an overloaded wire its part of each frame's time, and compiles it again. */
static bool share_wires(struct work *work, struct error *error)
{
    const struct show *show = work->timeline.show;
    struct wire_planner planner = {show, work->results, work->options->fit, work->options->cancel};
    size_t count = 0;
    for (size_t i = 0; i < work->buses.count; i++) {
        const struct bus *bus = work->buses.items[i];
        if (bus == bus->first_on_wire && !wire_plan(&planner, bus, work->time_budgets, error)) {
            return false;
        }
        work->buses.items[count] = bus;
        count += work->time_budgets[bus->index] != NULL;
    }
    bool planned = parallel_run(count, compile_bus, work, error);
    for (size_t i = 0; planned && i < count; i++) {
        const struct bus *bus = work->buses.items[i];
        planned = bus != bus->first_on_wire || wire_plan(&planner, bus, NULL, error);
    }
    return planned;
}

static int64_t count_ineffective_frames(const struct bus_result *results,
                                        const struct stream *stream)
{
    int64_t count = 0;
    for (size_t word = 0; word < pass_frame_words(stream->show->frame_count); word++) {
        uint64_t frames = 0;
        for (size_t i = 0; i < stream->buses.count; i++) {
            const uint64_t *of_bus = results[i].best.ineffective_frames;
            frames |= of_bus ? of_bus[word] : 0;
        }
        count += bits_count(frames);
    }
    return count;
}

/* Reading a chip's registers back takes about as long as writing them. */
static bool estimate_health_checks(const struct bus_setup *setup, struct bus_report *report)
{
    size_t clocks = 0;
    bool measured = bus_setup_measure(setup, SETUP_MODES, SETUP_STATE, &clocks);
    report->health_check_load =
        (double)clocks * US_PER_SECOND / HEALTH_CHECK_PERIOD_US / setup->rules.clock_hz;
    return measured;
}

/* Moves the results into the stream and the report. */
static bool collect(struct bus_result *results, struct stream *stream, struct report *report)
{
    report->ineffective_frames = count_ineffective_frames(results, stream);
    report->buses.items = array_new(stream->buses.count, sizeof(struct bus_report));
    for (size_t i = 0; report->buses.items && i < stream->buses.count; i++) {
        struct bus_result *result = &results[i];
        if (result->best.stream.bus) {
            bus_stream_free(&stream->buses.items[i]);
            stream->buses.items[i] = result->best.stream;
        }
        report->buses.items[report->buses.count++] = result->best.report;
        result->best = (struct pass_result){.ineffective_frames = result->best.ineffective_frames,
                                            .bytes_before_block = result->best.bytes_before_block};
        if (!estimate_health_checks(&stream->buses.items[i].setup, &report->buses.items[i])) {
            return false;
        }
        for (size_t j = 0; j < result->blinks.list.count; j++) {
            if (!ARRAY_PUSH(&report->blinks.list, result->blinks.list.items[j])) {
                return false;
            }
        }
    }
    return report->buses.items != NULL;
}

static bool fill(struct stream *stream, const struct compile_options *options,
                 struct report *report, struct error *error)
{
    struct work work = {.options = options,
                        .is_small = is_small(stream->show),
                        .results = array_new(stream->buses.count, sizeof(struct bus_result)),
                        .time_budgets = array_new(stream->buses.count, sizeof(float *)),
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    bool is_ready = work.results && work.time_budgets && choose_buses(&work, stream) &&
                    (work.buses.count == 0 || timeline_init(&work.timeline, stream->show));
    bool filled = (is_ready || FAIL_NO_MEMORY(error)) &&
                  parallel_run(work.buses.count, compile_bus, &work, error) &&
                  share_wires(&work, error) &&
                  (collect(work.results, stream, report) || FAIL_NO_MEMORY(error));
    for (size_t i = 0; work.results && work.time_budgets && i < stream->buses.count; i++) {
        bus_result_free(&work.results[i]);
        free(work.time_budgets[i]);
    }
    free(work.time_budgets);
    free(work.results);
    free(work.buses.items);
    timeline_free(&work.timeline);
    return filled;
}

static struct stream *compile_with_gains(const struct show *show,
                                         const struct compile_options *options,
                                         struct report *report, struct problems *problems)
{
    size_t errors_before = problems->errors;
    struct stream *stream = stream_new(show);
    struct error error;
    if (!stream) {
        problems_no_memory(problems);
    } else if (!fill(stream, options, report, &error)) {
        problems_add(problems, &error);
    } else if (options->extent == COMPILE_ALL) {
        tolerance_check(&show->rig, problems);
        power_assess(stream, options->gains, options->cancel, &report->power, problems);
    }
    bool is_complete = problems->errors == errors_before;
    for (size_t i = 0; i < report->buses.count; i++) {
        overload_check(show, &show->rig.buses.items[i], &report->buses.items[i], problems);
    }
    if (problems->errors > errors_before && !(is_complete && options->is_preview)) {
        stream_free(stream);
        report_free(report);
        return NULL;
    }
    return stream;
}

struct stream *compile(const struct show *show, const struct compile_options *options,
                       struct report *report, struct problems *problems)
{
    *report = (struct report){0};
    struct supply_gains gains = {0};
    struct compile_options chosen = *options;
    chosen.gains = options->gains ? options->gains : &gains;
    struct stream *stream = NULL;
    struct error error;
    if (options->gains || limiter_plan(show, options->cancel, &gains, &error)) {
        stream = compile_with_gains(show, &chosen, report, problems);
    } else {
        problems_add(problems, &error);
    }
    supply_gains_free(&gains);
    return stream;
}
