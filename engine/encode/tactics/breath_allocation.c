#include "engine/encode/tactics/breath_allocation.h"

#include <math.h>

#define TIME_MARGIN 0.06
#define ROUNDING 1e-4

enum { HANDOVER_BYTES = 45 }; /* cost of starting and stopping a breather */

struct candidate {
    struct breath_allocation allocation;
    size_t report;
};

struct allocator {
    const struct allocation_scope *scope;
    struct blink_reports *reports;
    struct hint_list hints; /* of the current device, as are the candidates */
    ARRAY_OF(struct candidate) candidates;
};

bool breath_is_near(const struct breath *actual, const struct breath *wanted)
{
    return fabs(actual->ramp_s - wanted->ramp_s) <= TIME_MARGIN * wanted->ramp_s &&
           fabs(actual->hold_s - wanted->hold_s) <= TIME_MARGIN * wanted->hold_s &&
           fabs(actual->rest_s - wanted->rest_s) <= TIME_MARGIN * wanted->rest_s;
}

/* Compares streaming a breath with running it on the chip, over the frames read so far. */
struct comparison {
    uint32_t lit, differing;       /* bit masks of channels */
    uint8_t levels[2][VEC16_SIZE]; /* the last levels: streamed, and at the breath's peak */
    int64_t savings[VEC16_SIZE];   /* in writes */
};

/* The chip's phase drifts, so no other cue may show even when the breath is at its darkest. */
static void compare_frame(struct comparison *comparison, const struct duties *streamed,
                          const struct duties *peak, const struct duties *dark, double fraction)
{
    for (unsigned channel = 0; channel < VEC16_SIZE; channel++) {
        uint8_t levels[2] = {(uint8_t)(streamed->of[channel] * UINT8_MAX),
                             (uint8_t)(peak->of[channel] * UINT8_MAX)};
        comparison->lit |= (uint32_t)(peak->of[channel] > 0) << channel;
        comparison->differing |=
            (uint32_t)(fabs(streamed->of[channel] - peak->of[channel] * fraction) > ROUNDING ||
                       dark->of[channel] > ROUNDING)
            << channel;
        comparison->savings[channel] += (levels[0] != comparison->levels[0][channel]) -
                                        (levels[1] != comparison->levels[1][channel]);
        comparison->levels[0][channel] = levels[0];
        comparison->levels[1][channel] = levels[1];
    }
}

/*
 * Sets the allocation's channels, and returns an estimate of the bytes saved. It reads one period
 * beyond each end of the scope, so that a short scope within a rest phase still sees the saving.
 */
static int64_t find_channels(const struct allocation_scope *scope, const struct hint *hint,
                             struct breath_allocation *allocation)
{
    struct channel_source *source = scope->source;
    const struct breath *breath = &hint->breath.breath;
    int64_t period = frame_at_or_after(source->rate, llround(breath_period_s(breath) * 1e6));
    int64_t first = MAX(allocation->config.first_frame, scope->first_frame - period);
    int64_t end = MIN(allocation->end_frame, scope->end_frame + period);
    struct comparison comparison = {0};
    for (int64_t frame = first; frame < end && !allocation_is_cancelled(scope);
         frame += READ_FRAMES) {
        struct duties streamed[READ_FRAMES];
        struct duties peak[READ_FRAMES];
        struct duties dark[READ_FRAMES];
        struct channel_request request = {
            allocation->device, frame, (size_t)MIN(READ_FRAMES, end - frame), hint->id, HOLD_NONE};
        channel_source_read(source, &request, streamed[0].of, VEC16_SIZE);
        request.hold = HOLD_LIT;
        channel_source_read(source, &request, peak[0].of, VEC16_SIZE);
        request.hold = HOLD_DARK;
        channel_source_read(source, &request, dark[0].of, VEC16_SIZE);
        for (size_t i = 0; i < request.count; i++) {
            int64_t elapsed_us = frame_time_us(source->rate, frame + (int64_t)i) - hint->start_us;
            compare_frame(&comparison, &streamed[i], &peak[i], &dark[i],
                          breath_fraction(breath, (double)elapsed_us / 1e6));
        }
    }
    allocation->config.channels =
        channels_in_step(allocation->device, comparison.lit, comparison.differing);
    int64_t writes = 0;
    for (uint64_t left = allocation->config.channels; left;) {
        unsigned channel = bits_pop(&left);
        writes = MAX(writes, comparison.savings[channel]);
    }
    int64_t length = allocation->end_frame - allocation->config.first_frame;
    return writes * length / MAX(1, end - first) * SHORTEST_MESSAGE - HANDOVER_BYTES;
}

/* A breather ramps all its channels to one current. */
static bool have_same_current(const struct chip_setup *setup, uint64_t channels)
{
    uint8_t first = setup->chip->encoder->full_current(setup, bits_pop(&channels));
    while (channels) {
        if (setup->chip->encoder->full_current(setup, bits_pop(&channels)) != first) {
            return false;
        }
    }
    return true;
}

/* An eligible breath gets BLINK_BLINKER_TAKEN, which is replaced if it is allocated a breather. */
static enum blink_verdict evaluate(const struct allocation_scope *scope, const struct hint *hint,
                                   struct breath_allocation *allocation,
                                   struct blink_report *report)
{
    const struct register_map *map = allocation->device->chip->registers;
    if (!hint->breath.free || !map || !map->breathers) {
        return hint->breath.free ? BLINK_NO_BREATHER : BLINK_LOCKED;
    }
    if (!tactic_in(scope->tactics, TACTIC_BLINKERS)) {
        return BLINK_TACTIC_OFF;
    }
    allocation->config.first_frame = frame_at_or_after(scope->source->rate, hint->start_us);
    allocation->end_frame = frame_at_or_after(scope->source->rate, hint->end_us);
    report->saving = find_channels(scope, hint, allocation);
    if (!allocation->config.channels) {
        return BLINK_NOT_DARK;
    }
    struct chip_setup setup = device_setup(allocation->device);
    if (setup.tolerance > 0) {
        return BLINK_OUTSIDE_TOLERANCE; /* the ramp's first step alone is several L* */
    }
    if (!have_same_current(&setup, allocation->config.channels)) {
        return BLINK_UNEQUAL_CURRENTS;
    }
    struct breath actual = hint->breath.breath;
    allocation->config.settings =
        map->breathers->choose_settings(&setup, bits_first(allocation->config.channels), &actual);
    report->period_s = breath_period_s(&actual);
    return !breath_is_near(&actual, &hint->breath.breath) ? BLINK_NO_SUCH_TIMING
           : report->saving > 0 || hint->is_worthwhile    ? BLINK_BLINKER_TAKEN
                                                          : BLINK_NO_SAVING;
}

static bool add_candidate(struct allocator *allocator, const struct device *device,
                          const struct hint *hint)
{
    struct candidate candidate = {{.hint_id = hint->id, .device = device},
                                  allocator->reports->list.count};
    struct blink_report report = {.cue = hint->cue, .track = hint->track, .device = device};
    report.verdict = evaluate(allocator->scope, hint, &candidate.allocation, &report);
    return ARRAY_PUSH(&allocator->reports->list, report) &&
           (report.verdict != BLINK_BLINKER_TAKEN || ARRAY_PUSH(&allocator->candidates, candidate));
}

static int compare_starts(const void *left, const void *right)
{
    const struct breath_allocation *a = left;
    const struct breath_allocation *b = right;
    int order = COMPARE(a->config.first_frame, b->config.first_frame);
    order = order ? order : COMPARE(a->device, b->device);
    return order ? order : COMPARE(a->config.channels, b->config.channels);
}

static int compare_ends(const void *left, const void *right)
{
    return COMPARE(((const struct breath_allocation *)left)->end_frame,
                   ((const struct breath_allocation *)right)->end_frame);
}

/*
 * Assigns a breather; cues with the same timing share one. `holders` has each breather's latest
 * allocation. Returns false if none is free, or if all the channels are already on one.
 */
static bool assign_breather(struct breath_allocation *holders, struct breath_allocation *allocation)
{
    struct breather_config *wanted = &allocation->config;
    unsigned count = allocation->device->chip->registers->breathers->count;
    bool is_shared = false;
    wanted->breather = count;
    for (unsigned i = count; i-- > 0;) {
        bool is_free = holders[i].end_frame <= wanted->first_frame;
        bool is_same = holders[i].end_frame == allocation->end_frame &&
                       holders[i].config.first_frame == wanted->first_frame &&
                       holders[i].config.settings == wanted->settings;
        wanted->channels &= is_free ? UINT32_MAX : ~holders[i].config.channels;
        wanted->breather = is_same || (is_free && !is_shared) ? i : wanted->breather;
        is_shared |= is_same;
    }
    if (wanted->breather == count || !wanted->channels) {
        return false;
    }
    uint32_t others = is_shared ? holders[wanted->breather].config.channels : 0;
    holders[wanted->breather] = *allocation;
    holders[wanted->breather].config.channels |= others;
    return true;
}

static bool allocate_device(struct allocator *allocator, const struct device *device,
                            struct breath_allocations *allocations)
{
    struct breath_allocation holders[CHIP_MAX_BREATHERS] = {0};
    const struct allocation_scope *scope = allocator->scope;
    allocator->hints.list.count = allocator->candidates.count = 0;
    bool allocated = scope->source->ops->find_hints(
        scope->source, device, MAX(0, scope->first_frame), scope->end_frame, &allocator->hints);
    for (size_t i = 0; allocated && i < allocator->hints.list.count; i++) {
        const struct hint *hint = &allocator->hints.list.items[i];
        allocated = hint->kind != HINT_BREATH || add_candidate(allocator, device, hint);
    }
    array_sort(allocator->candidates.items, allocator->candidates.count, sizeof(struct candidate),
               compare_starts);
    for (size_t i = 0; allocated && i < allocator->candidates.count; i++) {
        struct candidate *candidate = &allocator->candidates.items[i];
        if (assign_breather(holders, &candidate->allocation)) {
            allocator->reports->list.items[candidate->report].verdict = BLINK_ON_CHIP;
            allocator->reports->list.items[candidate->report].blinker =
                candidate->allocation.config.breather;
            allocated = ARRAY_PUSH(&allocations->by_start, candidate->allocation) &&
                        ARRAY_PUSH(&allocations->by_end, candidate->allocation);
        }
    }
    return allocated;
}

bool breaths_allocate(struct breath_allocations *allocations, const struct allocation_scope *scope,
                      struct blink_reports *reports)
{
    struct allocator allocator = {.scope = scope, .reports = reports};
    bool allocated = true;
    for (size_t i = 0; allocated && i < scope->bus->devices.count; i++) {
        allocated = allocate_device(&allocator, scope->bus->devices.items[i], allocations);
    }
    array_sort(allocations->by_start.items, allocations->by_start.count,
               sizeof(struct breath_allocation), compare_starts);
    array_sort(allocations->by_end.items, allocations->by_end.count,
               sizeof(struct breath_allocation), compare_ends);
    free(allocator.hints.list.items);
    free(allocator.candidates.items);
    return allocated;
}
