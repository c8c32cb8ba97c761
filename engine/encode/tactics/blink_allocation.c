#include "engine/encode/tactics/blink_allocation.h"

#include <math.h>

#include "engine/encode/plan/cost.h"
#include "engine/encode/tactics/blink_view.h"

#define PERIOD_MARGIN 0.06

enum {
    /* A blinker may stall after it is programmed, and starts anywhere in its cycle. */
    MIN_PERIODS = 3,
    LEAD_TIME_US = 2000000,
    ESTIMATE_READS = 4,  /* samples of READ_FRAMES each, spread over a long blink */
    HANDOVER_BYTES = 10, /* cost of switching to the blinker and back */
};

struct candidate {
    struct blink_allocation allocation;
    size_t report;
    int64_t saving;
    bool allocated;
};

/* Overlapping candidates with the same settings, which share a blinker. */
struct block {
    size_t first, end; /* indices of its candidates */
    int64_t first_frame, end_frame;
    int64_t saving;
    size_t earlier; /* the number of blocks that end before it starts */
    int64_t best;   /* the largest saving from it and the blocks before it */
    bool chosen;
};

struct allocator {
    const struct allocation_scope *scope;
    struct blink_reports *reports;

    struct hint_list hints;
    ARRAY_OF(struct candidate) candidates;
    ARRAY_OF(struct block) blocks;
};

/* Returns the bytes that take `channels` from `before` to `duties`, and updates `before`. */
static int64_t bytes_to_reach(struct register_range *before, const struct chip_layout *layout,
                              const struct duties *duties, uint64_t channels)
{
    struct duties masked = {0};
    while (channels) {
        unsigned channel = bits_pop(&channels);
        masked.of[channel] = duties->of[channel];
    }
    union bank last = before->low;
    ranges_set_plain(before, layout, &masked, 1);
    return plain_run_bytes(bank_differs(&last, &before->low));
}

/* The running cost of a blink with and without the blinker. */
struct comparison {
    struct chip_layout layout;
    struct register_range streamed, on_chip; /* the state in the previous frame */
    int64_t saving;
    uint32_t channels; /* those that the blinker could drive in any frame */
};

static void compare_frames(struct comparison *comparison, struct channel_source *source,
                           const struct blink_allocation *allocation, int64_t frame)
{
    size_t count = (size_t)MIN(READ_FRAMES, allocation->end_frame - frame);
    struct duties streamed[READ_FRAMES];
    struct blink_view view;
    struct channel_request request = {
        .device = allocation->device, .first_frame = frame, .count = count};
    channel_source_read(source, &request, streamed[0].of, VEC16_SIZE);
    blink_view_read(&view, source, allocation->device, allocation->hint_id, frame, count);
    for (size_t i = 0; i < count; i++) {
        bool same_channels = i > 0 && view.channels[i] == view.channels[i - 1];
        if (!same_channels || !duties_equal(&streamed[i], &streamed[i - 1])) {
            comparison->saving += bytes_to_reach(&comparison->streamed, &comparison->layout,
                                                 &streamed[i], view.channels[i]);
        }
        if (!same_channels || !duties_equal(&view.lit[i], &view.lit[i - 1])) {
            comparison->saving -= bytes_to_reach(&comparison->on_chip, &comparison->layout,
                                                 &view.lit[i], view.channels[i]);
        }
        comparison->channels |= view.channels[i];
    }
}

/*
 * Estimates the bytes that a blinker would save. The result depends only on the blink, not on the
 * scope, so that every window makes the same decision.
 */
static enum blink_verdict estimate(const struct allocation_scope *scope,
                                   struct candidate *candidate)
{
    const struct blink_allocation *allocation = &candidate->allocation;
    struct comparison comparison = {.layout = chip_layout_of(allocation->device, 0)};
    ranges_set_plain(&comparison.streamed, &comparison.layout, &(struct duties){0}, 1);
    comparison.on_chip = comparison.streamed;
    int64_t parts =
        (allocation->end_frame - allocation->first_frame + READ_FRAMES - 1) / READ_FRAMES;
    int64_t reads = scope->may_sample ? MIN(parts, ESTIMATE_READS) : parts;
    for (int64_t i = 0; i < reads; i++) {
        compare_frames(&comparison, scope->source, allocation,
                       allocation->first_frame + i * parts / reads * READ_FRAMES);
    }
    if (!comparison.channels) {
        return BLINK_NOT_DARK;
    }
    candidate->saving = comparison.saving * parts / reads - HANDOVER_BYTES;
    return candidate->saving > 0 ? BLINK_BLINKER_TAKEN : BLINK_NO_SAVING;
}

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

/* An eligible blink gets BLINK_BLINKER_TAKEN, which is replaced if it is allocated a blinker. */
static enum blink_verdict evaluate(const struct allocation_scope *scope, const struct hint *hint,
                                   struct candidate *candidate, double *period_s)
{
    struct blink_allocation *allocation = &candidate->allocation;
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
    if (!hint->was_on_chip && hint->end_us - hint->start_us < MIN_PERIODS * hint->blink.period_us) {
        return BLINK_TOO_SHORT;
    }
    allocation->first_frame = frame_at_or_after(scope->source->rate, hint->start_us);
    allocation->end_frame = frame_at_or_after(scope->source->rate, hint->end_us);
    if (scope->is_enabled && hint->was_on_chip) {
        candidate->saving = allocation->end_frame - allocation->first_frame;
        return BLINK_BLINKER_TAKEN;
    }
    return scope->is_enabled ? estimate(scope, candidate) : BLINK_TACTIC_OFF;
}

static bool add_candidate(struct allocator *allocator, const struct device *device,
                          const struct hint *hint)
{
    struct candidate candidate = {.allocation = {.hint_id = hint->id, .device = device},
                                  .report = allocator->reports->list.count};
    struct blink_report report = {.cue = hint->cue, .track = hint->track, .device = device};
    report.verdict = evaluate(allocator->scope, hint, &candidate, &report.period_s);
    return ARRAY_PUSH(&allocator->reports->list, report) &&
           (report.verdict != BLINK_BLINKER_TAKEN || ARRAY_PUSH(&allocator->candidates, candidate));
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

/* Builds the blocks from the candidates that have no blinker yet, sorted by end frame. */
static bool form_blocks(struct allocator *allocator)
{
    const struct candidate *candidates = allocator->candidates.items;
    allocator->blocks.count = 0;
    for (size_t i = 0; i < allocator->candidates.count;) {
        struct block block = {.first = i, .first_frame = candidates[i].allocation.first_frame};
        do {
            block.end_frame = MAX(block.end_frame, candidates[i].allocation.end_frame);
            block.saving += candidates[i].saving;
            block.end = ++i;
        } while (i < allocator->candidates.count &&
                 settings_of(&candidates[i]) == settings_of(&candidates[block.first]) &&
                 candidates[i].allocation.first_frame < block.end_frame);
        if (!candidates[block.first].allocated && !ARRAY_PUSH(&allocator->blocks, block)) {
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

static bool allocate_blinker(struct allocator *allocator, unsigned blinker,
                             struct allocations *allocations)
{
    if (!form_blocks(allocator)) {
        return false;
    }
    choose_blocks(allocator->blocks.items, allocator->blocks.count);
    int64_t lead_frames = frame_at_or_after(allocator->scope->source->rate, LEAD_TIME_US);
    int64_t free_from = INT64_MIN;
    for (size_t i = 0; i < allocator->blocks.count; i++) {
        const struct block *block = &allocator->blocks.items[i];
        for (size_t j = block->first; block->chosen && j < block->end; j++) {
            struct candidate *candidate = &allocator->candidates.items[j];
            struct blink_report *report = &allocator->reports->list.items[candidate->report];
            candidate->allocated = true;
            candidate->allocation.blinker = report->blinker = blinker;
            candidate->allocation.ready_frame =
                MAX(free_from, candidate->allocation.first_frame - lead_frames);
            report->verdict = BLINK_ON_CHIP;
            report->saving = candidate->saving;
            if (!ARRAY_PUSH(&allocations->blinks, candidate->allocation)) {
                return false;
            }
        }
        free_from = block->chosen ? block->end_frame : free_from;
    }
    return true;
}

/* A blinker is reserved from LEAD_TIME_US before its blink until one frame after it. */
static bool allocate_device(struct allocator *allocator, const struct device *device,
                            struct allocations *allocations)
{
    const struct allocation_scope *scope = allocator->scope;
    int64_t lead_frames = frame_at_or_after(scope->source->rate, LEAD_TIME_US);
    allocator->hints.list.count = allocator->candidates.count = 0;
    bool allocated =
        scope->source->ops->find_hints(scope->source, device, MAX(0, scope->first_frame - 2),
                                       scope->end_frame + lead_frames + 1, &allocator->hints);
    for (size_t i = 0; allocated && i < allocator->hints.list.count; i++) {
        const struct hint *hint = &allocator->hints.list.items[i];
        allocated = hint->kind != HINT_BLINK || add_candidate(allocator, device, hint);
    }
    array_sort(allocator->candidates.items, allocator->candidates.count, sizeof(struct candidate),
               compare_candidates);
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
    return allocated && breaths_allocate(&allocations->breaths, scope, reports);
}

void allocations_free(struct allocations *allocations)
{
    free(allocations->blinks.items);
    free(allocations->breaths.by_start.items);
    free(allocations->breaths.by_end.items);
    *allocations = (struct allocations){0};
}
