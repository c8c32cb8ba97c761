#include "engine/compile/bus_compile.h"

#include "engine/encode/level_coder.h"
#include "engine/encode/register_pass.h"

enum { WORTH_A_PASS_PERCENT = 1 };

struct contest {
    struct bus_result *result;
    struct pass_settings winner;
    bool has_winner;
    struct error *error;
};

static bool is_better(const struct bus_report *a, const struct bus_report *b)
{
    if ((a->overloaded_frames > 0) != (b->overloaded_frames > 0)) {
        return a->overloaded_frames == 0;
    }
    return a->bytes < b->bytes;
}

static void drop_winner(struct bus_result *result)
{
    bus_stream_free(&result->stream);
    free(result->report.devices);
    result->report.devices = NULL;
}

static bool try_pass(struct contest *contest, const struct pass_settings *settings)
{
    struct bus_result *result = contest->result;
    struct pass pass;
    bool ran = (pass_init(&pass, settings) || FAIL_NO_MEMORY(contest->error)) &&
               (settings->bus->mapped_count == 0 ? level_pass_run(&pass, contest->error)
                                                 : register_pass_run(&pass, contest->error)) &&
               pass_finish(&pass, contest->error);
    if (ran && (!contest->has_winner || is_better(&pass.report, &result->report))) {
        drop_winner(result);
        result->stream = pass.stream;
        result->report = pass.report;
        pass.stream = (struct bus_stream){0};
        pass.report.devices = NULL;
        contest->has_winner = true;
        contest->winner = *settings;
        contest->winner.survey = NULL;
        contest->winner.progress = NULL;
    }
    pass_free(&pass);
    return ran;
}

/* The first pass has All Call alone, and surveys the show for the Sub Calls. */
static bool try_with_broadcast(struct contest *contest, struct pass_settings settings)
{
    call_groups_add_all_calls(&settings.groups, settings.bus);
    struct survey *survey = settings.survey = calloc(1, sizeof *survey);
    bool ran = survey ? try_pass(contest, &settings) : FAIL_NO_MEMORY(contest->error);
    if (ran) {
        settings = contest->winner;
        uint64_t saving = call_groups_add_sub_calls(&settings.groups, settings.bus, survey);
        if (saving * 100 > contest->result->report.bytes * WORTH_A_PASS_PERCENT) {
            ran = try_pass(contest, &settings);
        }
    }
    free(survey);
    return ran;
}

static bool try_remedies(struct contest *contest, bool may_fit)
{
    const struct bus_report *report = &contest->result->report;
    const struct pass_settings tactical = contest->winner;
    struct pass_settings settings = tactical;
    bool ran = true;
    if (report->overloaded_frames > 0 && tactic_in(settings.tactics, TACTIC_PRELOAD)) {
        settings.ease_peaks = true;
        ran = try_pass(contest, &settings);
    }
    if (ran && settings.tactics &&
        (report->overloaded_frames > 0 || report->bytes > report->baselines.best_delta)) {
        settings.tactics = 0;
        settings.groups.count = 0;
        ran = try_pass(contest, &settings);
    }
    if (ran && may_fit && report->overloaded_frames > 0) {
        settings = contest->winner;
        settings.fit = true;
        ran = try_pass(contest, &settings);
    }
    return ran;
}

bool bus_compile(const struct pass_settings *wanted, struct bus_result *result, struct error *error)
{
    struct blink_allocations allocations = {0};
    struct contest contest = {.result = result, .error = error};
    struct pass_settings settings = *wanted;
    settings.allocations = &allocations;
    settings.fit = false;
    bool broadcasts = tactic_in(settings.tactics, TACTIC_BROADCAST) &&
                      bus_has_addresses((enum bus_type)settings.bus->type);
    bool allocates = tactic_in(settings.tactics, TACTIC_BLINKERS);
    bool compiled =
        ((blinks_allocate(settings.timeline, settings.bus, allocates, &allocations,
                          &result->blinks) &&
          breaths_allocate(settings.timeline, settings.bus, allocates, &allocations.breaths,
                           &result->blinks)) ||
         FAIL_NO_MEMORY(error)) &&
        (broadcasts ? try_with_broadcast(&contest, settings) : try_pass(&contest, &settings)) &&
        try_remedies(&contest, wanted->fit);
    for (size_t i = 0; i < result->blinks.list.count; i++) {
        struct blink_report *blink = &result->blinks.list.items[i];
        if (blink->verdict == BLINK_ON_CHIP &&
            !tactic_in(contest.winner.tactics, TACTIC_BLINKERS)) {
            blink->verdict = BLINK_NO_SAVING;
        }
    }
    free(allocations.list.items);
    breath_allocations_free(&allocations.breaths);
    return compiled;
}

void bus_result_free(struct bus_result *result)
{
    drop_winner(result);
    free(result->blinks.list.items);
    *result = (struct bus_result){0};
}
