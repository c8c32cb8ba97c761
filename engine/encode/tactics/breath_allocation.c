#include "engine/encode/tactics/breath_allocation.h"

#include <math.h>

#define TIME_MARGIN 0.06
#define ROUNDING 1e-4

enum { HANDOVER_BYTES = 45 }; /* starting a breather, and leaving it */

struct candidate {
    struct breath_allocation allocation;
    size_t report;
};

struct allocator {
    const struct allocation_scope *scope;
    struct blink_reports *reports;
    struct hint_list hints;                /* of one device */
    ARRAY_OF(struct candidate) candidates; /* of one device */
};

bool breath_is_near(const struct breath *given, const struct breath *wanted)
{
    return fabs(given->ramp_s - wanted->ramp_s) <= TIME_MARGIN * wanted->ramp_s &&
           fabs(given->hold_s - wanted->hold_s) <= TIME_MARGIN * wanted->hold_s &&
           fabs(given->rest_s - wanted->rest_s) <= TIME_MARGIN * wanted->rest_s;
}

/* What the frames of a breath have shown so far. Sets are of channels. */
struct comparison {
    uint32_t lit, differing;
    uint8_t levels[2][LANE_COUNT]; /* streamed, and at the top */
    int64_t savings[LANE_COUNT];   /* in writes */
};

static void compare_frame(struct comparison *comparison, const struct duties *streamed,
                          const struct duties *top, double fraction)
{
    for (unsigned channel = 0; channel < LANE_COUNT; channel++) {
        uint8_t levels[2] = {(uint8_t)(streamed->of[channel] * UINT8_MAX),
                             (uint8_t)(top->of[channel] * UINT8_MAX)};
        comparison->lit |= (uint32_t)(top->of[channel] > 0) << channel;
        comparison->differing |=
            (uint32_t)(fabs(streamed->of[channel] - top->of[channel] * fraction) > ROUNDING)
            << channel;
        comparison->savings[channel] += (levels[0] != comparison->levels[0][channel]) -
                                        (levels[1] != comparison->levels[1][channel]);
        comparison->levels[0][channel] = levels[0];
        comparison->levels[1][channel] = levels[1];
    }
}

/*
 * Sets the allocation's channels, and returns about how many bytes it saves. It reads a period
 * beyond the scope on each side, so that a short scope within a rest still sees the saving.
 */
static int64_t find_channels(const struct allocation_scope *scope, const struct hint *hint,
                             struct breath_allocation *allocation)
{
    struct channel_source *source = scope->source;
    const struct breath *breath = &hint->breath.breath;
    int64_t period = frame_at_or_after(source->rate, llround(breath_period_s(breath) * 1e6));
    int64_t first = MAX(allocation->breathing.first_frame, scope->first_frame - period);
    int64_t end = MIN(allocation->end_frame, scope->end_frame + period);
    struct comparison comparison = {0};
    for (int64_t frame = first; frame < end && !allocation_is_cancelled(scope);
         frame += READ_FRAMES) {
        struct duties streamed[READ_FRAMES];
        struct duties top[READ_FRAMES];
        struct channel_request request = {
            allocation->device, frame, (size_t)MIN(READ_FRAMES, end - frame), hint->id, HOLD_NONE};
        channel_source_read(source, &request, streamed[0].of, LANE_COUNT);
        request.hold = HOLD_LIT;
        channel_source_read(source, &request, top[0].of, LANE_COUNT);
        for (size_t i = 0; i < request.count; i++) {
            int64_t elapsed_us = frame_time_us(source->rate, frame + (int64_t)i) - hint->start_us;
            compare_frame(&comparison, &streamed[i], &top[i],
                          breath_fraction(breath, (double)elapsed_us / 1e6));
        }
    }
    allocation->breathing.channels =
        channels_in_step(allocation->device, comparison.lit, comparison.differing);
    int64_t writes = 0;
    for (uint64_t left = allocation->breathing.channels; left;) {
        unsigned channel = bits_pop(&left);
        writes = MAX(writes, comparison.savings[channel]);
    }
    int64_t length = allocation->end_frame - allocation->breathing.first_frame;
    return writes * length / MAX(1, end - first) * SHORTEST_MESSAGE - HANDOVER_BYTES;
}

/* A breath that could have a breather gets BLINK_BLINKER_TAKEN, until one is allocated to it. */
static enum blink_verdict judge(const struct allocation_scope *scope, const struct hint *hint,
                                struct breath_allocation *allocation, struct blink_report *report)
{
    const struct register_map *map = allocation->device->chip->registers;
    if (!hint->breath.free || !map || !map->breathers) {
        return hint->breath.free ? BLINK_NO_BREATHER : BLINK_LOCKED;
    }
    struct chip_setup setup = device_setup(allocation->device);
    struct breath given = hint->breath.breath;
    allocation->breathing.settings = map->breathers->choose_settings(&setup, &given);
    report->period_s = breath_period_s(&given);
    if (!breath_is_near(&given, &hint->breath.breath) || !scope->is_enabled) {
        return scope->is_enabled ? BLINK_NO_SUCH_BREATH : BLINK_TACTIC_OFF;
    }
    allocation->breathing.first_frame = frame_at_or_after(scope->source->rate, hint->start_us);
    allocation->end_frame = frame_at_or_after(scope->source->rate, hint->end_us);
    report->saving = find_channels(scope, hint, allocation);
    return !allocation->breathing.channels ? BLINK_NOT_DARK
           : report->saving > 0            ? BLINK_BLINKER_TAKEN
                                           : BLINK_NO_SAVING;
}

static bool consider(struct allocator *allocator, const struct device *device,
                     const struct hint *hint)
{
    struct candidate candidate = {{.hint_id = hint->id, .device = device},
                                  allocator->reports->list.count};
    struct blink_report report = {.cue = hint->cue, .track = hint->track, .device = device};
    report.verdict = judge(allocator->scope, hint, &candidate.allocation, &report);
    return ARRAY_PUSH(&allocator->reports->list, report) &&
           (report.verdict != BLINK_BLINKER_TAKEN || ARRAY_PUSH(&allocator->candidates, candidate));
}

static int compare_starts(const void *left, const void *right)
{
    const struct breath_allocation *a = left;
    const struct breath_allocation *b = right;
    int order = COMPARE(a->breathing.first_frame, b->breathing.first_frame);
    order = order ? order : COMPARE(a->device, b->device);
    return order ? order : COMPARE(a->breathing.channels, b->breathing.channels);
}

static int compare_ends(const void *left, const void *right)
{
    return COMPARE(((const struct breath_allocation *)left)->end_frame,
                   ((const struct breath_allocation *)right)->end_frame);
}

/* Cues with the same times share a breather. False where there is none for it, or its channels are
 * on one. */
static bool take_breather(struct breath_allocation *holders, struct breath_allocation *allocation)
{
    struct breather_config *wanted = &allocation->breathing;
    unsigned count = allocation->device->chip->registers->breathers->count;
    bool is_shared = false;
    wanted->breather = count;
    for (unsigned i = count; i-- > 0;) {
        bool is_free = holders[i].end_frame <= wanted->first_frame;
        bool is_same = holders[i].end_frame == allocation->end_frame &&
                       holders[i].breathing.first_frame == wanted->first_frame &&
                       holders[i].breathing.settings == wanted->settings;
        wanted->channels &= is_free ? UINT32_MAX : ~holders[i].breathing.channels;
        wanted->breather = is_same || (is_free && !is_shared) ? i : wanted->breather;
        is_shared |= is_same;
    }
    if (wanted->breather == count || !wanted->channels) {
        return false;
    }
    uint32_t others = is_shared ? holders[wanted->breather].breathing.channels : 0;
    holders[wanted->breather] = *allocation;
    holders[wanted->breather].breathing.channels |= others;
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
        allocated = hint->kind != HINT_BREATH || consider(allocator, device, hint);
    }
    array_sort(allocator->candidates.items, allocator->candidates.count, sizeof(struct candidate),
               compare_starts);
    for (size_t i = 0; allocated && i < allocator->candidates.count; i++) {
        struct candidate *candidate = &allocator->candidates.items[i];
        if (take_breather(holders, &candidate->allocation)) {
            allocator->reports->list.items[candidate->report].verdict = BLINK_ON_CHIP;
            allocator->reports->list.items[candidate->report].blinker =
                candidate->allocation.breathing.breather;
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
