#include "engine/compile/bus_compile.h"

#include <math.h>
#include <string.h>

#include "engine/compile/dark_states.h"

#define MIN_DROP_SAVING 0.005 /* a tactic is dropped if that saves this much of the bytes */
#define MIN_EFFECT 0.02       /* a quick search does not doubt a tactic with a smaller effect */

struct search {
    struct pass_settings settings; /* of `best` */
    struct bus_result *best;
    bool is_thorough;
    bool may_drop;            /* a user who chose the tactics gets those */
    uint64_t min_peak_clocks; /* of all passes so far */
    struct error *error;
};

static bool attempt(struct search *search, const struct pass_settings *settings,
                    struct bus_result *result)
{
    bool ran = bus_attempt_run(*settings, result, search->error);
    if (ran && !result->best.is_abandoned && !settings->fit) {
        search->min_peak_clocks = MIN(search->min_peak_clocks, result->best.report.min_peak_clocks);
    }
    return ran;
}

static void swap_results(struct bus_result *a, struct bus_result *b)
{
    struct bus_result first = *a;
    *a = *b;
    *b = first;
}

static int64_t estimated_blink_saving(const struct blink_reports *blinks)
{
    int64_t saving = 0;
    for (size_t i = 0; i < blinks->list.count; i++) {
        const struct blink_report *blink = &blinks->list.items[i];
        saving += blink->verdict == BLINK_ON_CHIP ? MAX(1, blink->saving) : 0;
    }
    return saving;
}

/*
 * With a compile that differs only in having no blinkers, their net saving is known. It is divided
 * among the blinks by their estimates, and the other tactics get that compile's figures. A
 * different choice of Sub Calls can hide a small saving, which the first passes then still show.
 */
static void record_blinker_saving(struct bus_result *with, const struct bus_result *without)
{
    struct bus_report *report = &with->best.report;
    int64_t saving = (int64_t)without->best.report.bytes - (int64_t)report->bytes;
    saving =
        saving > 0 ? saving : (int64_t)without->first_pass_total - (int64_t)with->first_pass_total;
    memcpy(report->saved, without->best.report.saved, sizeof report->saved);
    report->saved[TACTIC_BLINKERS] = saving;
    double factor = (double)MAX(0, saving) / (double)estimated_blink_saving(&with->blinks);
    for (size_t i = 0; i < with->blinks.list.count; i++) {
        struct blink_report *blink = &with->blinks.list.items[i];
        blink->saving = llround((double)MAX(1, blink->saving) * factor);
    }
}

static bool is_in_doubt(const struct search *search, enum tactic tactic)
{
    const struct bus_report *report = &search->best->best.report;
    if (!tactic_in(search->settings.tactics, tactic) || !report->can_save || report->bytes == 0) {
        return false;
    }
    if (tactic == TACTIC_BLINKERS) {
        return estimated_blink_saving(&search->best->blinks) > 0;
    }
    if (!search->may_drop) {
        return false;
    }
    bool can_spoil_broadcasts =
        tactic == TACTIC_GROUP_DIMMING || tactic == TACTIC_SWITCHING || tactic == TACTIC_WRITE_ALL;
    return search->is_thorough || (can_spoil_broadcasts && (double)llabs(report->saved[tactic]) >
                                                               MIN_EFFECT * (double)report->bytes);
}

/* Drops the tactic that costs the most bytes, if there is one. */
static bool drop_one_tactic(struct search *search, bool *has_dropped)
{
    struct bus_result smallest = {0};
    unsigned tactics = search->settings.tactics;
    bool ran = true;
    for (enum tactic tactic = 0; ran && tactic < TACTIC_COUNT; tactic++) {
        if (!is_in_doubt(search, tactic)) {
            continue;
        }
        struct pass_settings settings = search->settings;
        struct bus_result trial = {0};
        settings.tactics &= ~(1U << tactic);
        settings.rival = search->is_thorough || tactic == TACTIC_BLINKERS
                             ? NULL
                             : search->best->first_pass_bytes;
        ran = attempt(search, &settings, &trial);
        if (ran && tactic == TACTIC_BLINKERS) {
            record_blinker_saving(search->best, &trial);
        }
        if (ran && search->may_drop &&
            pass_is_better(&trial.best, &search->best->best, MIN_DROP_SAVING) &&
            (tactics == search->settings.tactics ||
             pass_is_better(&trial.best, &smallest.best, 0))) {
            swap_results(&trial, &smallest);
            tactics = settings.tactics;
        }
        bus_result_free(&trial);
    }
    *has_dropped = ran && tactics != search->settings.tactics;
    if (*has_dropped) {
        swap_results(&smallest, search->best);
        search->settings.tactics = tactics;
    }
    bus_result_free(&smallest);
    return ran;
}

static bool is_overloaded(const struct search *search)
{
    return search->best->best.report.load.overloaded_frames > 0;
}

/* A pass that eases the peaks is used only if the bus needs it. */
static bool try_settings(struct search *search, struct pass_settings settings)
{
    struct bus_result trial = {0};
    bool ran = attempt(search, &settings, &trial);
    if (ran && (!settings.ease_peaks || is_overloaded(search)) &&
        pass_is_better(&trial.best, &search->best->best, 0)) {
        swap_results(&trial, search->best);
        search->settings = settings;
    }
    bus_result_free(&trial);
    return ran;
}

/* A thorough search makes these passes even if the bus keeps up, to learn the slowest clock. */
static bool try_fallbacks(struct search *search, unsigned tactics, bool may_fit)
{
    const struct bus_report *report = &search->best->best.report;
    bool tries_all = search->is_thorough && report->can_save && report->bytes > 0;
    struct pass_settings settings = search->settings;
    bool ran = true;
    if ((tries_all || is_overloaded(search)) && tactic_in(tactics, TACTIC_PRELOAD)) {
        settings.tactics = tactics;
        settings.ease_peaks = true;
        ran = try_settings(search, settings);
    }
    int64_t plain_bytes = (int64_t)report->baselines.best_delta + report->accuracy_bytes;
    if (ran && tactics &&
        (tries_all || is_overloaded(search) || (int64_t)report->bytes > plain_bytes)) {
        settings.tactics = 0;
        settings.ease_peaks = false;
        ran = try_settings(search, settings);
    }
    if (ran && may_fit && is_overloaded(search)) {
        settings = search->settings;
        settings.fit = true;
        ran = try_settings(search, settings);
    }
    return ran;
}

static void finish_report(const struct search *search, unsigned wanted_tactics)
{
    struct bus_result *result = search->best;
    unsigned dropped = wanted_tactics & ~search->settings.tactics;
    result->best.report.min_peak_clocks = search->min_peak_clocks;
    result->best.report.dropped_tactics = dropped;
    for (size_t i = 0; tactic_in(dropped, TACTIC_BLINKERS) && i < result->blinks.list.count; i++) {
        struct blink_report *blink = &result->blinks.list.items[i];
        blink->verdict = blink->verdict == BLINK_TACTIC_OFF ? BLINK_NO_SAVING : blink->verdict;
    }
}

bool bus_compile(const struct pass_settings *wanted, bool is_thorough, struct bus_result *result,
                 struct error *error)
{
    struct chip_state *dark_states = dark_states_new(wanted->bus, wanted->source, wanted->cancel);
    struct search search = {*wanted,    result, is_thorough, wanted->tactics == ALL_TACTICS,
                            UINT64_MAX, error};
    search.settings.dark_states = dark_states;
    search.settings.fit = false;
    bool ran = dark_states ? attempt(&search, &search.settings, result) : FAIL_NO_MEMORY(error);
    search.settings.progress = NULL;
    for (bool has_dropped = true; ran && has_dropped;) {
        ran = drop_one_tactic(&search, &has_dropped);
    }
    ran = ran && try_fallbacks(&search, wanted->tactics, wanted->fit);
    if (ran) {
        finish_report(&search, wanted->tactics);
    }
    free(dark_states);
    return ran;
}
