#include "engine/compile/compile.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>

#include "engine/compile/bus_compile.h"

enum { MAX_THREADS = 8 }; /* each holds a window of frames, so this bounds the memory */

/* Buses do not depend on each other, so threads take them one at a time. */
struct work {
    const struct timeline *timeline;
    const struct compile_options *options;
    struct bus_result *results;

    pthread_mutex_t lock; /* for all below */
    size_t next_bus;
    int64_t frames_done;
    bool failed;
    struct error error;
};

static void note_progress(void *context, int64_t more_frames)
{
    struct work *work = context;
    const struct show *show = work->timeline->show;
    double all_frames = (double)(show->frame_count + 1) * (double)show->rig.buses.count;
    pthread_mutex_lock(&work->lock);
    work->frames_done += more_frames;
    work->options->progress(work->options->context, (double)work->frames_done / all_frames);
    pthread_mutex_unlock(&work->lock);
}

static const struct bus *take_bus(struct work *work, const struct error *failure)
{
    const struct rig *rig = &work->timeline->show->rig;
    pthread_mutex_lock(&work->lock);
    if (failure) {
        work->failed = true;
        work->error = *failure;
    }
    bool more = !work->failed && work->next_bus < rig->buses.count;
    const struct bus *bus = more ? &rig->buses.items[work->next_bus++] : NULL;
    pthread_mutex_unlock(&work->lock);
    return bus;
}

static void *compile_buses(void *context)
{
    struct work *work = context;
    struct error error;
    bool compiled = true;
    for (const struct bus *bus; (bus = take_bus(work, compiled ? NULL : &error));) {
        struct pass_settings settings = {
            .timeline = work->timeline,
            .bus = bus,
            .tactics = work->options->tactics,
            .fit = work->options->fit,
            .progress = work->options->progress ? note_progress : NULL,
            .context = work,
        };
        compiled = bus_compile(&settings, &work->results[bus->index], &error);
    }
    return NULL;
}

static void run_threads(struct work *work)
{
    cpu_set_t usable;
    size_t cores =
        sched_getaffinity(0, sizeof usable, &usable) == 0 ? (size_t)CPU_COUNT(&usable) : 1;
    size_t wanted = MIN(MIN(cores, MAX_THREADS), work->timeline->show->rig.buses.count);
    pthread_t helpers[MAX_THREADS];
    size_t started = 0;
    /* A thread that cannot be started only leaves more for the others. */
    while (started + 1 < wanted &&
           pthread_create(&helpers[started], NULL, compile_buses, work) == 0) {
        started++;
    }
    compile_buses(work);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
    }
}

static void report_overload(const struct show *show, const struct bus *bus,
                            const struct bus_report *report, struct problems *problems)
{
    double fastest_hz = INFINITY;
    for (size_t i = 0; i < bus->devices.count; i++) {
        fastest_hz = fmin(fastest_hz, bus->devices.items[i]->chip->max_clock_hz);
    }
    double needed_hz = ceil(bus->clock_hz * report->peak_load / 1000) * 1000;
    double fps = floor(show->fps / report->peak_load);
    struct short_string hints = {0};
    if (needed_hz <= fastest_hz) {
        format_append(&hints, "raise its \"clock\" to %s, ", format_hertz(needed_hz).text);
    } else {
        format_append(&hints, "its chips take no \"clock\" that fast, so ");
    }
    format_append(&hints, "lower \"fps\" to about %g", fmax(1, fps));
    problems_error(
        problems, node_place(bus->node, "clock"),
        "at %s, bus \"%s\" needs %.0f %% of the frame's time (frames too large: %s, from "
        "%s on); %s, move devices to another bus, or add --fit to send the most visible "
        "changes first",
        format_time(frame_time_us(show->rate, report->peak_frame)).text, bus->name,
        ceil(report->peak_load * 100), format_count((uint64_t)report->overloaded_frames).text,
        format_time(frame_time_us(show->rate, report->first_overloaded_frame)).text, hints.text);
}

/* Moves the results into the stream and the report. */
static bool collect(struct bus_result *results, struct stream *stream, struct report *report)
{
    report->buses.items = array_new(stream->buses.count, sizeof(struct bus_report));
    for (size_t i = 0; report->buses.items && i < stream->buses.count; i++) {
        struct bus_result *result = &results[i];
        bus_stream_free(&stream->buses.items[i]);
        stream->buses.items[i] = result->stream;
        report->buses.items[report->buses.count++] = result->report;
        result->stream = (struct bus_stream){0};
        result->report.devices = NULL;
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
    struct timeline timeline;
    struct work work = {.timeline = &timeline,
                        .options = options,
                        .results = array_new(stream->buses.count, sizeof(struct bus_result)),
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    bool filled = (timeline_init(&timeline, stream->show) && work.results) || FAIL_NO_MEMORY(error);
    if (filled) {
        run_threads(&work);
        filled = work.failed ? FAIL(error, "%s", work.error.message)
                             : collect(work.results, stream, report) || FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; work.results && i < stream->buses.count; i++) {
        bus_result_free(&work.results[i]);
    }
    free(work.results);
    timeline_free(&timeline);
    return filled;
}

struct stream *compile(const struct show *show, const struct compile_options *options,
                       struct report *report, struct problems *problems)
{
    *report = (struct report){0};
    size_t errors_before = problems->errors;
    struct stream *stream = stream_new(show);
    struct error error;
    if (!stream) {
        problems_no_memory(problems);
    } else if (!fill(stream, options, report, &error)) {
        problems_add(problems, &error);
    } else {
        power_assess(stream, &report->power, problems);
    }
    bool is_whole = problems->errors == errors_before;
    for (size_t i = 0; i < report->buses.count; i++) {
        if (report->buses.items[i].overloaded_frames > 0) {
            report_overload(show, &show->rig.buses.items[i], &report->buses.items[i], problems);
        }
    }
    if (problems->errors > errors_before && !(is_whole && options->keeps_overloaded)) {
        stream_free(stream);
        report_free(report);
        return NULL;
    }
    return stream;
}
