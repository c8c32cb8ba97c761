#include "engine/pipeline/playable.h"

#include "base/parallel.h"
#include "engine/compile/bus_setup_choice.h"
#include "engine/mix/limiter.h"
#include "engine/mix/mixer.h"
#include "engine/render/render_load.h"
#include "engine/rig/pin_check.h"
#include "engine/rig/voltage_check.h"

/* This takes up to half of one desktop core. */
#define MAX_LIVE_SAMPLES_PER_S 8e6

bool playable_init(struct playable *playable, struct show *show, struct stream *stream)
{
    *playable = (struct playable){.show = show,
                                  .timeline = timeline_new(show),
                                  .gains = calloc(1, sizeof *playable->gains),
                                  .stream = stream ? stream : stream_new(show),
                                  .has_cues = !stream};
    return playable->stream && playable->timeline && playable->gains;
}

void playable_free(struct playable *playable)
{
    timeline_release(playable->timeline);
    if (playable->gains) {
        supply_gains_free(playable->gains);
    }
    free(playable->gains);
    report_free(&playable->report);
    stream_free(playable->stream);
    show_free(playable->show);
    *playable = (struct playable){0};
}

bool playable_check_hardware(const struct playable *playable, struct problems *problems)
{
    size_t errors_before = problems->errors;
    problem_recorder *record = playable->has_cues ? problems_error : problems_warning;
    rig_check_voltages(&playable->show->rig, record, problems);
    rig_check_pins(&playable->show->rig, record, problems);
    return problems->errors == errors_before;
}

bool playable_compile(struct playable *playable, const struct compile_options *options,
                      struct problems *problems)
{
    playable->tactics = options->tactics;
    playable->fit = options->fit;
    bool is_safe = options->extent == COMPILE_NONE || playable_check_hardware(playable, problems);
    if (!playable->has_cues) {
        return true;
    }
    double samples_per_s = 0;
    if ((options->extent == COMPILE_PLANNED || options->extent == COMPILE_IF_HEAVY) &&
        !render_peak_load(playable->show, &samples_per_s)) {
        problems_no_memory(problems);
        return false;
    }
    struct error error;
    supply_gains_free(playable->gains);
    if (!limiter_plan(playable->show, options->cancel, playable->gains, &error)) {
        problems_add(problems, &error);
        return false;
    }
    struct compile_options chosen = *options;
    chosen.gains = playable->gains;
    playable->is_heavy = samples_per_s > MAX_LIVE_SAMPLES_PER_S;
    chosen.extent = playable->is_heavy ? COMPILE_ALL : options->extent;
    report_free(&playable->report);
    struct stream *stream = compile(playable->show, &chosen, &playable->report, problems);
    if (stream) {
        stream_free(playable->stream);
        playable->stream = stream;
        playable->has_sub_calls = false;
    }
    return stream && (is_safe || options->is_preview);
}

static bool choose_for_bus(void *context, size_t index, struct error *error)
{
    struct playable *playable = context;
    struct bus_stream *bus = &playable->stream->buses.items[index];
    if (bus_is_compiled(bus)) {
        return true;
    }
    struct channel_source *source = mixer_of_show(playable->timeline, playable->gains, 1);
    bool chosen =
        source ? bus_setup_choose_sub_calls(&bus->setup, bus->bus, source, playable->tactics, error)
               : FAIL_NO_MEMORY(error);
    channel_source_free(source);
    return chosen;
}

bool playable_choose_sub_calls(struct playable *playable, struct error *error)
{
    playable->has_sub_calls =
        playable->has_sub_calls ||
        parallel_run(playable->stream->buses.count, choose_for_bus, playable, error);
    return playable->has_sub_calls;
}
