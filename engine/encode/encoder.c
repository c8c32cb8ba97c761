#include "engine/encode/encoder.h"

#include <string.h>

#include "engine/encode/bus_packer.h"
#include "engine/encode/fit.h"
#include "engine/encode/level_planner.h"
#include "engine/encode/planner.h"
#include "engine/encode/tactics/breathers.h"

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
    int64_t overrun_clocks; /* bus clocks by which a fitted frame ran into the next */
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

void encoder_start(struct encoder *encoder, struct channel_source *source, int64_t frame,
                   const struct chip_state *states)
{
    const struct bus_setup *setup = encoder->settings.setup;
    encoder->source = source;
    encoder->frame = frame;
    encoder->is_setup = !states;
    encoder->is_jump = states;
    encoder->overrun_clocks = 0;
    for (size_t i = 0; i < setup->chip_count; i++) {
        encoder->states[i] = states ? states[i] : chip_dark_state(&setup->chips[i]);
    }
    bool preloads = encoder->is_setup && tactic_in(encoder->settings.tactics, TACTIC_PRELOAD);
    planner_start(encoder->planner, source, encoder->is_setup && !preloads ? 0 : frame,
                  encoder->states, preloads);
    level_planner_start(encoder->level_planner, source, encoder->states);
}

static double clocks_per_frame(const struct encoder *encoder)
{
    return 1000.0 * encoder->settings.bus->clock_hz /
           (double)encoder->source->rate.frames_per_1000_s;
}

static int64_t clocks_left(const struct encoder *encoder)
{
    return (int64_t)clocks_per_frame(encoder) - encoder->overrun_clocks;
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
    if (bank_differs(&chip->held, registers)) {
        chip->held = *registers;
        layout_to_state(&chip->layout, registers, &encoder->states[index]);
    }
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

/* Level-only chips skip a frame while the previous one is still being sent. */
static void choose_levels(struct encoder *encoder, struct encoded_frame *frame)
{
    if (!level_planner_read(encoder->level_planner, encoder->frame)) {
        return;
    }
    if (may_fit(encoder) && encoder->overrun_clocks > 0) {
        frame->is_fitted = true;
        frame->fit_error = level_planner_error(encoder->level_planner);
    } else {
        level_planner_apply(encoder->level_planner, encoder->states);
    }
}

static const struct frame_builder *pack_registers(struct encoder *encoder, int64_t clocks,
                                                  struct encoded_frame *frame)
{
    struct register_packer *packer = &encoder->packer.registers;
    const struct plan *plan = planner_plan(encoder->planner);
    size_t index = (size_t)(encoder->frame - plan->first_frame);
    const struct register_range *ranges[MAX_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        ranges[i] = &plan->chips.items[i].ranges[index];
    }
    const struct frame_builder *builder = register_packer_pack(packer, plan, ranges);
    if (may_fit(encoder) && builder->bytes > 0 &&
        (int64_t)traffic_measure(traffic_in(&builder->packed), packer->rules.type).clocks >
            clocks) {
        double error;
        builder = fitter_pack(&encoder->fitter, packer, plan, index, clocks, &error);
        frame->is_fitted = true;
        frame->fit_error = MAX(frame->fit_error, error);
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        store_registers(encoder, i, &builder->chips[i].held);
    }
    return builder;
}

/*
 * Adds the savings of the packer's tactics and the level planner. The planner adds its own. Returns
 * false if memory runs out.
 */
static bool count_savings(struct encoder *encoder, struct bus_report *report)
{
    const struct bus_packer *packer = &encoder->packer;
    const struct level_packer *levels = &packer->levels;
    int64_t best_delta = level_planner_count_baselines(encoder->level_planner, &report->baselines);
    int64_t plain_bytes = packer->level_bytes + levels->write_all_saving + levels->broadcast_saving;
    bool skipped = may_fit(encoder) && encoder->overrun_clocks > 0;
    report->saved[TACTIC_TOLERANCE] += skipped ? 0 : best_delta - plain_bytes;
    report->saved[TACTIC_BLINKERS] -= packer->breather_bytes;
    report->saved[TACTIC_WRITE_ALL] += levels->write_all_saving;
    report->saved[TACTIC_BROADCAST] += levels->broadcast_saving;
    for (enum tactic tactic = TACTIC_ROLL_OVER; tactic < TACTIC_COUNT; tactic++) {
        report->saved[tactic] += packer->registers.saved[tactic];
    }
    return best_delta >= 0;
}

static bool encode_frame(struct encoder *encoder, struct encoded_frame *frame)
{
    keep_previous_states(encoder);
    if (!plan_ahead(encoder)) {
        return false;
    }
    if (tactic_in(encoder->settings.tactics, TACTIC_BLINKERS)) {
        breather_schedule_advance(&encoder->breathers, encoder->frame, encoder->states);
    }
    choose_levels(encoder, frame);
    int64_t used_clocks = bus_packer_begin(&encoder->packer, encoder->previous, encoder->states);
    const struct frame_builder *middle =
        pack_registers(encoder, clocks_left(encoder) - used_clocks, frame);
    if (!bus_packer_finish(&encoder->packer, middle, &frame->traffic) ||
        (encoder->settings.report && !count_savings(encoder, encoder->settings.report))) {
        return false;
    }
    size_t clocks = traffic_measure(frame->traffic, encoder->settings.setup->rules.type).clocks;
    frame->load = (double)clocks / clocks_per_frame(encoder);
    encoder->overrun_clocks = may_fit(encoder) ? MAX(0, (int64_t)clocks - clocks_left(encoder)) : 0;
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
