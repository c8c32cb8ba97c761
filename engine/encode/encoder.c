#include "engine/encode/encoder.h"

#include <string.h>

#include "engine/encode/bus_packer.h"
#include "engine/encode/direction.h"
#include "engine/encode/fit.h"
#include "engine/encode/level_planner.h"
#include "engine/encode/planner.h"
#include "engine/encode/tactics/breathers.h"
#include "engine/encode/tactics/spreading.h"

struct encoder {
    struct encoder_settings settings;
    struct planner *planner;
    struct level_planner *level_planner;
    struct breather_schedule breathers;
    struct bus_packer packer;
    struct fitter fitter;

    struct channel_source *source;
    int64_t frame; /* the next frame to encode */
    bool is_setup, is_jump;
    double time_budget;
    int64_t overrun_clocks; /* bus clocks by which a fitted frame ran into the next */
    unsigned peak_bytes;    /* see `spreading_apply` */
    struct chip_state *states;

    /* The states before this frame. Kept only for level-only chips and chips with breathers. */
    struct chip_state *previous;
};

struct encoder *encoder_new(const struct encoder_settings *settings)
{
    struct encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder) {
        return NULL;
    }
    encoder->settings = *settings;
    bus_packer_init(&encoder->packer, &encoder->settings);
    encoder->planner = planner_new(&encoder->settings);
    encoder->level_planner = level_planner_new(&encoder->settings);
    encoder->states = array_new(settings->setup->chip_count, sizeof *encoder->states);
    encoder->previous = array_new(settings->setup->chip_count, sizeof *encoder->previous);
    if (!encoder->planner || !encoder->level_planner || !encoder->states || !encoder->previous) {
        encoder_free(encoder);
        return NULL;
    }
    return encoder;
}

void encoder_free(struct encoder *encoder)
{
    if (encoder) {
        planner_free(encoder->planner);
        level_planner_free(encoder->level_planner);
        bus_packer_free(&encoder->packer);
        free(encoder->states);
        free(encoder->previous);
        free(encoder);
    }
}

const struct plan *encoder_plan(const struct encoder *encoder)
{
    return planner_plan(encoder->planner);
}

void encoder_set_look_ahead(struct encoder *encoder, struct look_ahead look_ahead)
{
    encoder->settings.look_ahead = look_ahead;
}

void encoder_start(struct encoder *encoder, struct channel_source *source, int64_t frame,
                   const struct chip_state *states)
{
    const struct bus_setup *setup = encoder->settings.setup;
    const struct chip_state *given = states ? states : encoder->settings.dark_states;
    encoder->source = source;
    encoder->frame = frame;
    encoder->is_setup = !states;
    encoder->is_jump = states;
    encoder->time_budget = 1;
    encoder->overrun_clocks = 0;
    encoder->peak_bytes = 0;
    for (size_t i = 0; i < setup->chip_count; i++) {
        encoder->states[i] = given ? given[i] : chip_dark_state(&setup->chips[i]);
    }
    bool preloads = encoder->is_setup && tactic_in(encoder->settings.tactics, TACTIC_PRELOAD);
    planner_start(encoder->planner, source, encoder->is_setup && !preloads ? 0 : frame,
                  encoder->states, preloads);
    level_planner_start(encoder->level_planner, source, encoder->states);
}

void encoder_limit_time(struct encoder *encoder, double time_budget)
{
    encoder->time_budget = time_budget;
    encoder->is_jump = false;
}

static double clocks_per_frame(const struct encoder *encoder)
{
    return 1000.0 * encoder->settings.bus->clock_hz /
           (double)encoder->source->rate.frames_per_1000_s;
}

static int64_t budget_clocks(const struct encoder *encoder)
{
    const float *budgets = encoder->settings.time_budgets;
    return (int64_t)(clocks_per_frame(encoder) *
                     (budgets ? budgets[encoder->frame] : encoder->time_budget));
}

/* Returns the bus time that this frame's own traffic may take. */
static int64_t clocks_left(const struct encoder *encoder)
{
    return budget_clocks(encoder) - encoder->overrun_clocks -
           (int64_t)encoder->settings.setup->frame_overhead_clocks;
}

/* The final blackout is always sent in full, since there is no later frame for it to delay. */
static bool may_fit(const struct encoder *encoder)
{
    return encoder->settings.fit && !encoder->is_jump &&
           encoder->frame < encoder->source->frame_count;
}

/* Plans the next window if the frame is past the committed part of this one. */
static bool plan_ahead(struct encoder *encoder)
{
    const struct plan *plan = planner_plan(encoder->planner);
    if (encoder->frame < plan->first_frame + (int64_t)plan->committed) {
        return true;
    }
    bool is_first = plan->count == 0;
    if (!planner_advance(encoder->planner)) {
        return false;
    }
    if (is_first || !encoder->settings.allocations) {
        breather_schedule_restart(&encoder->breathers,
                                  &planner_allocations(encoder->planner)->breaths,
                                  encoder->settings.setup, encoder->states);
    }
    return true;
}

static void store_registers(struct encoder *encoder, size_t index, const union bank *registers)
{
    struct chip_plan *chip = &planner_plan(encoder->planner)->chips.items[index];
    layout_update_state(&chip->layout, &chip->held, registers, &encoder->states[index]);
    chip_plan_hold(chip, registers);
}

/* The setup writes every register anyway, so it preloads the values that the first frames need. */
static bool encode_setup(struct encoder *encoder)
{
    const struct plan *plan = planner_plan(encoder->planner);
    if (!plan_ahead(encoder)) {
        return false;
    }
    for (size_t i = 0; plan->starts_in_setup && i < plan->chips.count; i++) {
        store_registers(encoder, i, &plan->chips.items[i].ranges[0].best);
    }
    if (tactic_in(encoder->settings.tactics, TACTIC_PRELOAD)) {
        level_planner_preload(encoder->level_planner, encoder->states);
    }
    return true;
}

static void keep_previous_states(struct encoder *encoder)
{
    const struct bus_setup *setup = encoder->settings.setup;
    for (size_t i = 0; i < setup->chip_count; i++) {
        const struct chip *chip = setup->chips[i].chip;
        if (chip->levels || chip_breathers(chip)) {
            memcpy(encoder->previous[i].bytes, encoder->states[i].bytes, chip->state_size);
        }
    }
}

/* Chips that are sent whole skip a frame while the previous one is still being sent. */
static bool skips_frame(const struct encoder *encoder)
{
    const struct bus_setup *setup = encoder->settings.setup;
    bool skips =
        may_fit(encoder) && encoder->overrun_clocks > 0 && !bus_has_addresses(setup->rules.type);
    for (size_t i = 0; skips && i < setup->chip_count; i++) {
        skips = !level_chip_must_change(level_planner_chip(encoder->level_planner, i));
    }
    return skips;
}

static bool is_oversized(const struct encoder *encoder, struct traffic traffic)
{
    enum bus_type type = encoder->settings.setup->rules.type;
    return may_fit(encoder) && bus_has_addresses(type) && traffic.size > 0 &&
           (int64_t)traffic_measure(traffic, type).clocks > clocks_left(encoder);
}

/* Packs the frame's traffic, and brings the planners up to date. Returns false if memory runs out.
 */
static bool pack_frame(struct encoder *encoder, struct encoded_frame *frame)
{
    const struct plan *plan = planner_plan(encoder->planner);
    struct level_planner *levels = encoder->level_planner;
    size_t index = (size_t)(encoder->frame - plan->first_frame);
    const struct register_range *ranges[MAX_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        direction_enforce(plan, &plan->chips.items[i], index);
        ranges[i] = &plan->chips.items[i].ranges[index];
    }
    if (tactic_in(encoder->settings.tactics, TACTIC_PRELOAD)) {
        spreading_apply(plan, index, &encoder->peak_bytes);
    }
    bool is_skipped =
        level_planner_choose(levels, encoder->frame, encoder->states) && skips_frame(encoder);
    if (!is_skipped) {
        level_planner_put(levels, NULL, encoder->states);
    }
    struct frame_change change = {encoder->previous, encoder->states, plan, ranges};
    const struct frame_builder *packed =
        bus_packer_pack(&encoder->packer, &change, &frame->traffic);
    bool is_cut = packed && is_oversized(encoder, frame->traffic);
    if (is_cut) {
        struct oversized_frame oversized = {
            plan, index, levels, encoder->previous, encoder->states, clocks_left(encoder)};
        packed = fitter_pack(&encoder->fitter, &encoder->packer, &oversized, &frame->traffic);
    }
    if (!packed) {
        return false;
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        store_registers(encoder, i, &packed->chips[i].held);
    }
    if (!is_skipped) {
        level_planner_commit(levels, is_cut ? encoder->fitter.postponed : NULL);
    }
    frame->is_fitted = is_skipped || is_cut;
    frame->fit_error =
        frame->is_fitted ? MAX(plan_error(plan, index), level_planner_error(levels)) : 0;
    return true;
}

static uint64_t clocks_of(struct frame_size size, const struct bus_setup *setup)
{
    size_t stops = (size.messages + MESSAGES_PER_STOP - 1) / MESSAGES_PER_STOP;
    return bus_setup_frame_clocks(
        setup, traffic_clocks(setup->rules.type, size.bytes, size.messages, stops));
}

/*
 * Adds the savings of the packer's tactics and the level planner. The planner adds its own. Returns
 * false if memory runs out.
 */
static bool count_savings(struct encoder *encoder, bool is_fitted, struct bus_report *report)
{
    const struct bus_packer *packer = &encoder->packer;
    const struct level_packer *levels = &packer->levels;
    struct frame_size best_delta;
    if (!level_planner_count_baselines(encoder->level_planner, &report->baselines, &best_delta)) {
        return false;
    }
    int64_t plain_bytes = packer->level_bytes + levels->write_all_saving + levels->broadcast_saving;
    report->saved[TACTIC_TOLERANCE] +=
        is_fitted || !tactic_in(encoder->settings.tactics, TACTIC_TOLERANCE)
            ? 0
            : best_delta.bytes - plain_bytes;
    report->saved[TACTIC_BLINKERS] -= packer->breather_bytes;
    report->saved[TACTIC_WRITE_ALL] += levels->write_all_saving;
    report->saved[TACTIC_BROADCAST] += levels->broadcast_saving;
    for (enum tactic tactic = TACTIC_ROLL_OVER; tactic < TACTIC_COUNT; tactic++) {
        report->saved[tactic] += packer->registers.saved[tactic];
    }
    struct frame_size registers = planner_best_delta(encoder->planner, encoder->frame);
    best_delta = (struct frame_size){best_delta.bytes + registers.bytes,
                                     best_delta.messages + registers.messages};
    report->baselines.peak_clocks =
        MAX(report->baselines.peak_clocks, clocks_of(best_delta, encoder->settings.setup));
    return true;
}

static bool encode_frame(struct encoder *encoder, struct encoded_frame *frame)
{
    struct bus_report *report = encoder->settings.report;
    keep_previous_states(encoder);
    if (!plan_ahead(encoder)) {
        return false;
    }
    if (tactic_in(encoder->settings.tactics, TACTIC_BLINKERS)) {
        breather_schedule_advance(&encoder->breathers, encoder->frame, encoder->states);
    }
    if (!pack_frame(encoder, frame) ||
        (report && !count_savings(encoder, frame->is_fitted, report))) {
        return false;
    }
    frame->cost = traffic_measure(frame->traffic, encoder->settings.setup->rules.type);
    int64_t clocks = (int64_t)bus_setup_frame_clocks(encoder->settings.setup, frame->cost.clocks);
    int64_t excess_clocks = clocks - budget_clocks(encoder);
    frame->load = (double)clocks / clocks_per_frame(encoder);
    frame->is_overloaded = excess_clocks > 0;
    encoder->overrun_clocks =
        may_fit(encoder) ? MAX(0, encoder->overrun_clocks + excess_clocks) : 0;
    if (frame->is_fitted && !encoder->settings.allocations) {
        /* Live output has no second pass, so make the following windows lower their peaks. */
        planner_plan(encoder->planner)->ease_peaks =
            tactic_in(encoder->settings.tactics, TACTIC_PRELOAD);
    }
    return true;
}

bool encoder_next(struct encoder *encoder, struct encoded_frame *frame, struct error *error)
{
    struct channel_source *source = encoder->source;
    *frame = (struct encoded_frame){.number = encoder->frame, .states = encoder->states};
    if (!(encoder->is_setup ? encode_setup(encoder) : encode_frame(encoder, frame))) {
        return FAIL_NO_MEMORY(error);
    }
    encoder->frame++;
    encoder->is_setup = encoder->is_jump = false;
    return !source->ops->check || source->ops->check(source, error);
}
