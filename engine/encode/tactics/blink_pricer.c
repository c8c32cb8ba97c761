#include "engine/encode/tactics/blink_pricer.h"

#include <math.h>

#include "engine/encode/plan/level_ranges.h"
#include "engine/encode/plan/scale_choice.h"
#include "engine/encode/tactics/blink_view.h"
#include "engine/encode/tactics/group_dimming.h"

enum { SAMPLE_COUNT = 4, MIN_SAMPLE_FRAMES = 128 };

struct blink_pricer {
    const struct allocation_scope *scope;
    struct plan plan;
    struct chip_plan chip;
    struct switching *switching;
    struct group_dimming *dimming;
    struct duties duties[WINDOW_FRAMES];
    struct register_range ranges[WINDOW_FRAMES];
};

struct blink_pricer *blink_pricer_new(struct arena *arena, const struct allocation_scope *scope)
{
    struct blink_pricer *pricer = arena_new(arena, 1, sizeof *pricer);
    struct switching *switching = switching_new(arena);
    struct group_dimming *dimming = group_dimming_new(arena, 1, switching);
    if (!pricer || !switching || !dimming) {
        return NULL;
    }
    pricer->scope = scope;
    pricer->switching = switching;
    pricer->dimming = dimming;
    pricer->plan = (struct plan){.chips = {&pricer->chip, 1},
                                 .source = scope->source,
                                 .tactics = scope->tactics,
                                 .starts_in_setup = true};
    return pricer;
}

void blink_pricer_select(struct blink_pricer *pricer, const struct device *device)
{
    struct chip_plan *chip = &pricer->chip;
    struct chip_setup setup = device_setup(device);
    struct chip_state dark = chip_dark_state(&setup);
    *chip = (struct chip_plan){.device = device,
                               .layout = chip_layout_of(device, pricer->plan.tactics),
                               .duties = pricer->duties,
                               .ranges = pricer->ranges};
    chip->held = layout_from_state(&chip->layout, &dark);
    scale_table_init(&chip->scales, device, &chip->layout);
}

bool blink_pricer_reserves_group(const struct blink_pricer *pricer)
{
    return pricer->chip.scales.group_level > 0;
}

/* The blinker takes the group dimmer from other channels, and cannot be fully on. */
static bool keeps_tolerance(struct blink_pricer *pricer, const struct blink_allocation *blink)
{
    const struct allocation_scope *scope = pricer->scope;
    const struct chip_plan *chip = &pricer->chip;
    struct duties full;
    for (int channel = 0; channel < VEC16_SIZE; channel++) {
        full.of[channel] = 1;
    }
    if (!chip->scales.group_level && !channels_needing_full(chip, &full)) {
        return true;
    }
    int64_t end = MIN(blink->end_frame, scope->end_frame) + 1;
    for (int64_t first = MAX(blink->first_frame, scope->first_frame) - 1; first < end;
         first += READ_FRAMES) {
        size_t count = (size_t)MIN(READ_FRAMES, end - first);
        struct channel_request request = {
            .device = blink->device, .first_frame = first, .count = count};
        struct blink_view view;
        channel_source_read(scope->source, &request, pricer->duties[0].of, VEC16_SIZE);
        blink_view_read(&view, scope->source, blink->device, blink->hint_id, first, count);
        for (size_t i = 0; i < count; i++) {
            if (channels_needing_group(&chip->scales, &chip->layout, &pricer->duties[i]) ||
                view.channels[i] &
                    (channels_needing_group(&chip->scales, &chip->layout, &view.lit[i]) |
                     channels_needing_full(chip, &view.lit[i]))) {
                return false;
            }
        }
    }
    return true;
}

static bool has_channels(const struct allocation_scope *scope, const struct blink_allocation *blink)
{
    int64_t parts = (blink->end_frame - blink->first_frame + READ_FRAMES - 1) / READ_FRAMES;
    int64_t reads = scope->may_sample ? MIN(parts, SAMPLE_COUNT) : parts;
    for (int64_t read = 0; read < reads; read++) {
        int64_t first = blink->first_frame + read * parts / reads * READ_FRAMES;
        size_t count = (size_t)MIN(READ_FRAMES, blink->end_frame - first);
        struct blink_view view;
        blink_view_read(&view, scope->source, blink->device, blink->hint_id, first, count);
        for (size_t i = 0; i < count; i++) {
            if (view.channels[i]) {
                return true;
            }
        }
    }
    return false;
}

enum blink_verdict blink_pricer_check(struct blink_pricer *pricer,
                                      const struct blink_allocation *blink, bool is_quick)
{
    const struct allocation_scope *scope = pricer->scope;
    struct blink_allocation sample = *blink;
    if (is_quick) {
        sample.first_frame = MAX(blink->first_frame, MIN(scope->first_frame, blink->end_frame - 1));
        sample.end_frame =
            MIN(blink->end_frame, sample.first_frame + scope->end_frame - scope->first_frame);
    }
    return !has_channels(scope, &sample)     ? BLINK_NOT_DARK
           : !keeps_tolerance(pricer, blink) ? BLINK_OUTSIDE_TOLERANCE
                                             : BLINK_ON_CHIP;
}

/* Plans the pricer's window with `count` of the blinks on the blinker, and returns its bytes. */
static int64_t window_bytes(struct blink_pricer *pricer, const struct blink_allocation *blinks,
                            size_t count)
{
    struct plan *plan = &pricer->plan;
    struct chip_plan *chip = &pricer->chip;
    struct frame_run frame_run = plan_frame_run(plan, chip);
    ranges_set_plain(chip->ranges, &chip->layout, chip->duties, plan->count);
    for (size_t i = 0;
         i < count && blinks[i].ready_frame <= plan->first_frame + (int64_t)plan->count; i++) {
        blinker_apply(plan, chip, &blinks[i]);
    }
    level_ranges_set(&frame_run, chip, chip->duties, plan->tactics);
    if (tactic_in(plan->tactics, TACTIC_GROUP_DIMMING)) {
        group_dimming_restart(pricer->dimming, 1);
        group_dimming_apply(pricer->dimming, plan);
    }
    frame_run_choose_values(&frame_run);
    if (tactic_in(plan->tactics, TACTIC_SWITCHING)) {
        switching_improve(pricer->switching, &frame_run, &chip->layout, false);
    }
    return frame_run_cost(&frame_run, &chip->layout).bytes;
}

/*
 * Blinks that share a register hide each other's cost. Where each can have its own blinker, and
 * none displaces a fade, a blink is priced as if it were alone.
 */
static void ignore_other_channels(struct blink_pricer *pricer,
                                  const struct blink_allocation *blinks, size_t count)
{
    uint32_t channels = 0;
    window_bytes(pricer, blinks, count);
    for (size_t i = 0; i < pricer->plan.count; i++) {
        channels |= pricer->ranges[i].blinking;
    }
    plan_read_duties(&pricer->plan);
    for (size_t i = 0; i < pricer->plan.count; i++) {
        duties_copy(&pricer->duties[i], &(struct duties){0}, ~channels & UINT16_MAX);
    }
}

/* Returns the saving in `count` frames. The frame before them only sets the registers up. */
static int64_t saving_in(struct blink_pricer *pricer, const struct blink_allocation *blinks,
                         size_t blink_count, int64_t first_frame, int64_t count)
{
    struct plan *plan = &pricer->plan;
    plan->first_frame = first_frame - 1;
    plan->count = plan->committed = (size_t)count + 1;
    plan_read_duties(plan);
    if (!pricer->chip.layout.map->group_dimmer) {
        ignore_other_channels(pricer, blinks, blink_count);
    }
    int64_t streamed_bytes = window_bytes(pricer, blinks, 0);
    return streamed_bytes - window_bytes(pricer, blinks, blink_count);
}

/* A sample is a whole number of periods, if that fits in a window. */
static int64_t sample_frames(const struct blink_pricer *pricer,
                             const struct blink_allocation *blink)
{
    double period_s = (blink->period + 1) / pricer->chip.layout.map->blinkers[0].rate_hz;
    double period = period_s * (double)pricer->plan.source->rate.frames_per_1000_s / 1000;
    return MIN(llround(ceil(MIN_SAMPLE_FRAMES / period) * period), COMMITTED_FRAMES);
}

int64_t blink_pricer_saving(struct blink_pricer *pricer, const struct blink_allocation *blinks,
                            size_t count)
{
    int64_t first = MAX(0, blinks[0].ready_frame - 1);
    int64_t end = 0;
    for (size_t i = 0; i < count; i++) {
        end = MAX(end, blinks[i].end_frame + 1);
    }
    int64_t sample = sample_frames(pricer, blinks);
    if (end - first <= MIN((SAMPLE_COUNT + 2) * sample, COMMITTED_FRAMES + LOOKAHEAD_FRAMES - 1)) {
        return saving_in(pricer, blinks, count, first, end - first);
    }
    /* The two ends have the handovers, so they are not extrapolated. */
    int64_t head = MIN(blinks[0].first_frame + 1 - first, COMMITTED_FRAMES);
    int64_t middle = end - 1 - (first + head);
    sample = MIN(sample, middle);
    int64_t sampled = 0;
    for (int64_t i = 0; i < SAMPLE_COUNT; i++) {
        int64_t offset = (middle - sample) * (2 * i + 1) / (2 * (int64_t)SAMPLE_COUNT);
        sampled += saving_in(pricer, blinks, count, first + head + offset, sample);
    }
    return saving_in(pricer, blinks, count, first, head) +
           sampled * middle / (SAMPLE_COUNT * sample) +
           saving_in(pricer, blinks, count, end - 1, 1);
}
