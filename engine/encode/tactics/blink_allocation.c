#include "engine/encode/tactics/blink_allocation.h"

#include <math.h>

#include "engine/encode/tactics/blink_pricer.h"

#define PERIOD_MARGIN 0.06

enum { LEAD_TIME_US = 2000000 };

/* Among blinks that are not priced, the longest gets the blinker; but one that has it keeps it. */
enum { RUNNING_WEIGHT = 1 << 16 };

struct candidate {
    struct blink_allocation allocation;
    size_t report;
    bool is_worthwhile; /* see `struct hint` */
};

/* Overlapping candidates with the same settings, which share a blinker. */
struct block {
    size_t first, end; /* indices of its candidates */
    int64_t first_frame, end_frame;
    int64_t saving;
    size_t earlier; /* the number of blocks that end before it starts */
    int64_t best;   /* the largest saving from it and the blocks before it */
    bool chosen;
    bool is_displaced; /* it overlaps a chosen one */
};

struct allocator {
    const struct allocation_scope *scope;
    struct blink_reports *reports;
    struct arena arena;
    struct blink_pricer *pricer; /* made when it is first needed */

    /* These are for the current device. */
    bool is_selected; /* in the pricer */
    struct hint_list hints;
    ARRAY_OF(struct candidate) candidates;
    ARRAY_OF(struct block) blocks;
    ARRAY_OF(struct blink_allocation) priced; /* those of one block */
};

/* Sets the nearest register values, and returns their period. A chip's blinkers are identical. */
static double choose_settings(const struct blinker *blinker, struct blink_timing timing,
                              struct blink_allocation *allocation)
{
    double ticks = fmax(1, fmin(round((double)timing.period_us / 1e6 * blinker->rate_hz), 256));
    double lit = fmax(1, fmin(round(timing.duty * 256), 255));
    allocation->period = (uint8_t)(ticks - 1);
    allocation->duty = (uint8_t)(blinker->duty_counts_dark ? 256 - lit : lit);
    return ticks / blinker->rate_hz;
}

/* Returns BLINK_ON_CHIP if the chip has a blinker for this timing, and otherwise the reason. */
static enum blink_verdict check_timing(const struct allocation_scope *scope,
                                       const struct hint *hint, struct blink_allocation *allocation,
                                       double *period_s)
{
    const struct register_map *map = allocation->device->chip->registers;
    if (!hint->blink.free) {
        return BLINK_LOCKED;
    }
    if (!map || map->blinker_count == 0) {
        return BLINK_NO_BLINKER;
    }
    *period_s = choose_settings(&map->blinkers[0], hint->blink, allocation);
    if (fabs(*period_s * 1e6 / (double)hint->blink.period_us - 1) > PERIOD_MARGIN - 1e-9) {
        return BLINK_NO_SUCH_RATE;
    }
    if (!hint->is_worthwhile && !blink_is_long_enough(hint)) {
        return BLINK_TOO_SHORT;
    }
    return tactic_in(scope->tactics, TACTIC_BLINKERS) ? BLINK_ON_CHIP : BLINK_TACTIC_OFF;
}

static bool select_device(struct allocator *allocator, const struct device *device)
{
    if (!allocator->pricer) {
        allocator->pricer = blink_pricer_new(&allocator->arena, allocator->scope);
    }
    if (allocator->pricer && !allocator->is_selected) {
        blink_pricer_select(allocator->pricer, device);
        allocator->is_selected = true;
    }
    return allocator->pricer != NULL;
}

/* An eligible blink gets BLINK_BLINKER_TAKEN, which is replaced once it is priced and allocated. */
static bool add_candidate(struct allocator *allocator, const struct device *device,
                          const struct hint *hint)
{
    struct frame_rate rate = allocator->scope->source->rate;
    struct candidate candidate = {
        .allocation = {.hint_id = hint->id,
                       .device = device,
                       .first_frame = frame_at_or_after(rate, hint->start_us),
                       .end_frame = frame_at_or_after(rate, hint->end_us)},
        .report = allocator->reports->list.count,
        .is_worthwhile = hint->is_worthwhile};
    struct blink_allocation *allocation = &candidate.allocation;
    struct blink_report report = {.cue = hint->cue, .track = hint->track, .device = device};
    report.verdict = check_timing(allocator->scope, hint, allocation, &report.period_s);
    if (report.verdict == BLINK_ON_CHIP) {
        if (!select_device(allocator, device)) {
            return false;
        }
        bool has_lead = !blink_pricer_reserves_group(allocator->pricer);
        allocation->ready_frame =
            allocation->first_frame - (has_lead ? frame_at_or_after(rate, LEAD_TIME_US) : 0);
        report.verdict = blink_pricer_check(allocator->pricer, allocation, hint->is_worthwhile);
    }
    bool is_eligible = report.verdict == BLINK_ON_CHIP;
    report.verdict = is_eligible ? BLINK_BLINKER_TAKEN : report.verdict;
    return ARRAY_PUSH(&allocator->reports->list, report) &&
           (!is_eligible || ARRAY_PUSH(&allocator->candidates, candidate));
}

static int settings_of(const struct candidate *candidate)
{
    return candidate->allocation.period << 8 | candidate->allocation.duty;
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    int order = COMPARE(settings_of(a), settings_of(b));
    order = order ? order : COMPARE(a->allocation.first_frame, b->allocation.first_frame);
    return order ? order : COMPARE(a->report, b->report);
}

static int compare_blocks(const void *left, const void *right)
{
    const struct block *a = left;
    const struct block *b = right;
    return a->end_frame != b->end_frame ? COMPARE(a->end_frame, b->end_frame)
                                        : COMPARE(a->first, b->first);
}

/* Returns true if the blink has begun, and its chip is running a blinker with its settings. */
static bool is_running(const struct allocation_scope *scope, const struct blink_allocation *blink)
{
    if (!scope->plan || blink->first_frame > scope->first_frame) {
        return false;
    }
    const struct chip_plan *chip = &scope->plan->chips.items[blink->device->index_on_bus];
    const struct chip_layout *layout = &chip->layout;
    bool is_found = false;
    for (unsigned i = 0; i < layout->map->blinker_count; i++) {
        const struct blinker *blinker = &layout->map->blinkers[i];
        is_found |= chip->held.at[blinker->period_register + layout->shift] == blink->period &&
                    chip->held.at[blinker->duty_register + layout->shift] == blink->duty &&
                    selectors_matching(layout_selectors(layout, &chip->held), blinker->selector) &
                        layout->used;
    }
    return is_found;
}

/* Sets the block's saving, and divides that among its blinks' reports by their lengths. */
static bool price_block(struct allocator *allocator, struct block *block)
{
    const struct candidate *candidates = allocator->candidates.items;
    int64_t frames = 0;
    allocator->priced.count = 0;
    for (size_t i = block->first; i < block->end; i++) {
        frames += candidates[i].allocation.end_frame - candidates[i].allocation.first_frame;
        if (!ARRAY_PUSH(&allocator->priced, candidates[i].allocation)) {
            return false;
        }
    }
    block->saving =
        candidates[block->first].is_worthwhile
            ? frames * (is_running(allocator->scope, allocator->priced.items) ? RUNNING_WEIGHT : 1)
            : blink_pricer_saving(allocator->pricer, allocator->priced.items,
                                  allocator->priced.count);
    for (size_t i = block->first; i < block->end; i++) {
        const struct blink_allocation *allocation = &candidates[i].allocation;
        struct blink_report *report = &allocator->reports->list.items[candidates[i].report];
        report->saving =
            block->saving * (allocation->end_frame - allocation->first_frame) / MAX(1, frames);
    }
    return true;
}

/* Builds the blocks, priced and sorted by end frame. */
static bool form_blocks(struct allocator *allocator)
{
    const struct candidate *candidates = allocator->candidates.items;
    allocator->blocks.count = 0;
    for (size_t i = 0;
         i < allocator->candidates.count && !allocation_is_cancelled(allocator->scope);) {
        struct block block = {.first = i, .first_frame = candidates[i].allocation.first_frame};
        do {
            block.end_frame = MAX(block.end_frame, candidates[i].allocation.end_frame);
            block.end = ++i;
        } while (i < allocator->candidates.count &&
                 settings_of(&candidates[i]) == settings_of(&candidates[block.first]) &&
                 candidates[i].allocation.first_frame < block.end_frame);
        if (!price_block(allocator, &block) || !ARRAY_PUSH(&allocator->blocks, block)) {
            return false;
        }
    }
    array_sort(allocator->blocks.items, allocator->blocks.count, sizeof(struct block),
               compare_blocks);
    return true;
}

static int64_t best_of_first(const struct block *blocks, size_t count)
{
    return count > 0 ? blocks[count - 1].best : 0;
}

/* Weighted interval scheduling. */
static void choose_blocks(struct block *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct block *block = &blocks[i];
        block->earlier = i;
        while (block->earlier > 0 && blocks[block->earlier - 1].end_frame > block->first_frame) {
            block->earlier--;
        }
        block->best =
            MAX(best_of_first(blocks, i), block->saving + best_of_first(blocks, block->earlier));
    }
    for (size_t left = count; left > 0;) {
        struct block *last = &blocks[left - 1];
        last->chosen = last->best > best_of_first(blocks, left - 1);
        left = last->chosen ? last->earlier : left - 1;
    }
}

static void mark_displaced(struct block *blocks, size_t count)
{
    int64_t taken_until = INT64_MIN;
    int64_t taken_from = INT64_MAX;
    for (size_t i = 0; i < count; i++) {
        struct block *forwards = &blocks[i];
        struct block *backwards = &blocks[count - 1 - i];
        forwards->is_displaced |= forwards->first_frame < taken_until;
        backwards->is_displaced |= backwards->end_frame > taken_from;
        taken_until = forwards->chosen ? forwards->end_frame : taken_until;
        taken_from = backwards->chosen ? backwards->first_frame : taken_from;
    }
}

/* Gives a blinker to the best set of blocks, and removes them from the list. */
static bool allocate_blinker(struct allocator *allocator, unsigned blinker,
                             struct allocations *allocations)
{
    choose_blocks(allocator->blocks.items, allocator->blocks.count);
    mark_displaced(allocator->blocks.items, allocator->blocks.count);
    int64_t free_from = INT64_MIN;
    size_t left_count = 0;
    for (size_t i = 0; i < allocator->blocks.count; i++) {
        const struct block block = allocator->blocks.items[i];
        if (!block.chosen) {
            allocator->blocks.items[left_count++] = block;
        }
        for (size_t j = block.first; j < block.end; j++) {
            struct candidate *candidate = &allocator->candidates.items[j];
            struct blink_report *report = &allocator->reports->list.items[candidate->report];
            if (!block.chosen) {
                report->verdict = block.is_displaced ? BLINK_BLINKER_TAKEN : BLINK_NO_SAVING;
                continue;
            }
            candidate->allocation.blinker = report->blinker = blinker;
            candidate->allocation.ready_frame = MAX(free_from, candidate->allocation.ready_frame);
            report->verdict = BLINK_ON_CHIP;
            if (!ARRAY_PUSH(&allocations->blinks, candidate->allocation)) {
                return false;
            }
        }
        free_from = block.chosen ? block.end_frame : free_from;
    }
    allocator->blocks.count = left_count;
    return true;
}

/* A blinker is reserved from LEAD_TIME_US before its blink until one frame after it. */
static bool allocate_device(struct allocator *allocator, const struct device *device,
                            struct allocations *allocations)
{
    const struct allocation_scope *scope = allocator->scope;
    int64_t lead_frames = frame_at_or_after(scope->source->rate, LEAD_TIME_US);
    allocator->hints.list.count = allocator->candidates.count = 0;
    allocator->is_selected = false;
    bool allocated =
        scope->source->ops->find_hints(scope->source, device, MAX(0, scope->first_frame - 2),
                                       scope->end_frame + lead_frames + 1, &allocator->hints);
    for (size_t i = 0; allocated && i < allocator->hints.list.count; i++) {
        const struct hint *hint = &allocator->hints.list.items[i];
        allocated = hint->kind != HINT_BLINK || add_candidate(allocator, device, hint);
    }
    array_sort(allocator->candidates.items, allocator->candidates.count, sizeof(struct candidate),
               compare_candidates);
    allocated = allocated && form_blocks(allocator);
    const struct register_map *map = device->chip->registers;
    for (unsigned blinker = 0; allocated && map && blinker < map->blinker_count; blinker++) {
        allocated = allocate_blinker(allocator, blinker, allocations);
    }
    return allocated;
}

bool allocations_make(struct allocations *allocations, const struct allocation_scope *scope,
                      struct blink_reports *reports)
{
    struct allocator allocator = {.scope = scope, .reports = reports};
    bool allocated = true;
    for (size_t i = 0; allocated && i < scope->bus->devices.count; i++) {
        allocated = allocate_device(&allocator, scope->bus->devices.items[i], allocations);
    }
    free(allocator.hints.list.items);
    free(allocator.candidates.items);
    free(allocator.blocks.items);
    free(allocator.priced.items);
    arena_free(&allocator.arena);
    return allocated && breaths_allocate(&allocations->breaths, scope, reports);
}

void allocations_free(struct allocations *allocations)
{
    free(allocations->blinks.items);
    free(allocations->breaths.by_start.items);
    free(allocations->breaths.by_end.items);
    *allocations = (struct allocations){0};
}
