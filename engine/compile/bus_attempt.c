#include "engine/compile/bus_attempt.h"

#include "engine/compile/bus_setup_choice.h"

bool pass_is_better(const struct pass_result *a, const struct pass_result *b, double min_saving)
{
    if (a->is_abandoned ||
        (a->report.load.overloaded_frames > 0) != (b->report.load.overloaded_frames > 0)) {
        return !a->is_abandoned && a->report.load.overloaded_frames == 0;
    }
    return (double)a->report.bytes < (double)b->report.bytes * (1 - min_saving);
}

static bool try_sub_calls(struct pass_settings settings, struct pass_result *best,
                          struct error *error)
{
    uint64_t saving = call_groups_add_sub_calls(&settings.groups, settings.bus, settings.survey);
    if (saving * 100 <= best->report.bytes * MIN_SUB_CALL_SAVING_PERCENT) {
        return true;
    }
    settings.survey = NULL;
    settings.rival = NULL;
    settings.progress = NULL;
    struct pass_result other = {0};
    bool ran = pass_run(&settings, &other, error);
    uint64_t min_peak_clocks = MIN(best->report.min_peak_clocks, other.report.min_peak_clocks);
    if (ran && pass_is_better(&other, best, 0)) {
        struct pass_result first = *best;
        *best = other;
        other = first;
    }
    best->report.min_peak_clocks = min_peak_clocks;
    pass_result_free(&other);
    return ran;
}

static bool run_passes(struct pass_settings settings, struct bus_result *result,
                       struct error *error)
{
    settings.groups.count = 0;
    if (bus_may_broadcast(settings.bus, settings.tactics)) {
        call_groups_add_all_calls(&settings.groups, settings.bus);
        if (!(settings.survey = calloc(1, sizeof *settings.survey))) {
            return FAIL_NO_MEMORY(error);
        }
    }
    bool ran = pass_run(&settings, &result->best, error);
    result->first_pass_total = result->best.report.bytes;
    result->first_pass_bytes = result->best.bytes_before_block;
    result->best.bytes_before_block = NULL;
    ran = ran && (!settings.survey || result->best.is_abandoned ||
                  try_sub_calls(settings, &result->best, error));
    free(settings.survey);
    return ran;
}

bool bus_attempt_run(struct pass_settings settings, struct bus_result *result, struct error *error)
{
    struct allocations allocations = {0};
    struct allocation_scope scope = {.source = settings.source,
                                     .bus = settings.bus,
                                     .end_frame =
                                         frame_at_or_after(settings.source->rate, MAX_TIME_US) + 1,
                                     .tactics = settings.tactics,
                                     .cancel = settings.cancel};
    settings.allocations = &allocations;
    bool ran = (allocations_make(&allocations, &scope, &result->blinks) || FAIL_NO_MEMORY(error)) &&
               run_passes(settings, result, error);
    allocations_free(&allocations);
    return ran;
}

void bus_result_free(struct bus_result *result)
{
    pass_result_free(&result->best);
    free(result->blinks.list.items);
    free(result->first_pass_bytes);
    *result = (struct bus_result){0};
}
