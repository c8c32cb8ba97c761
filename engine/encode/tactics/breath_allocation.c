#include "engine/encode/tactics/breath_allocation.h"

#include <math.h>

#include "engine/encode/plan/cost.h"
#include "engine/encode/tactics/blink_view.h"
#include "engine/render/device_cues.h"
#include "engine/render/sampler.h"

#define TIME_MARGIN 0.06
#define ROUNDING 1e-4

enum { HANDOVER_BYTES = 45 }; /* starting a breather, and leaving it */

struct candidate {
    struct breath_allocation allocation;
    size_t report;
};

struct allocator {
    const struct timeline *timeline;
    struct sampler *sampler;
    bool use_breathers;
    struct blink_reports *reports;
    ARRAY_OF(struct candidate) candidates; /* of one device */
};

bool breath_is_near(const struct breath *given, const struct breath *wanted)
{
    return fabs(given->ramp_s - wanted->ramp_s) <= TIME_MARGIN * wanted->ramp_s &&
           fabs(given->hold_s - wanted->hold_s) <= TIME_MARGIN * wanted->hold_s &&
           fabs(given->rest_s - wanted->rest_s) <= TIME_MARGIN * wanted->rest_s;
}

/* What the frames of a cue have shown so far. Sets are of channels. */
struct watch {
    uint32_t lit, strayed;
    uint8_t levels[2][LANE_COUNT]; /* streamed, and at the top */
    int64_t savings[LANE_COUNT];   /* in writes */
};

static void watch_frame(struct watch *watch, const struct duties *streamed,
                        const struct duties *top, double fraction)
{
    for (unsigned channel = 0; channel < LANE_COUNT; channel++) {
        uint8_t levels[2] = {(uint8_t)(streamed->of[channel] * UINT8_MAX),
                             (uint8_t)(top->of[channel] * UINT8_MAX)};
        watch->lit |= (uint32_t)(top->of[channel] > 0) << channel;
        watch->strayed |=
            (uint32_t)(fabs(streamed->of[channel] - top->of[channel] * fraction) > ROUNDING)
            << channel;
        watch->savings[channel] +=
            (levels[0] != watch->levels[0][channel]) - (levels[1] != watch->levels[1][channel]);
        watch->levels[0][channel] = levels[0];
        watch->levels[1][channel] = levels[1];
    }
}

/* Sets the booking's channels, and returns about how many bytes it saves. */
static int64_t find_channels(struct allocator *allocator, struct breath_allocation *allocation,
                             const struct breath *breath)
{
    struct watch watch = {0};
    for (int64_t frame = allocation->breathing.first_frame; frame < allocation->end_frame;
         frame += SAMPLE_BLOCK_FRAMES) {
        struct duties streamed[SAMPLE_BLOCK_FRAMES];
        struct duties top[SAMPLE_BLOCK_FRAMES];
        size_t count = (size_t)MIN(SAMPLE_BLOCK_FRAMES, allocation->end_frame - frame);
        sampler_run(allocator->sampler,
                    &(struct sample_request){allocation->device, frame, count, NULL, HOLD_NONE},
                    streamed[0].of, LANE_COUNT);
        sampler_run(
            allocator->sampler,
            &(struct sample_request){allocation->device, frame, count, allocation->cue, HOLD_LIT},
            top[0].of, LANE_COUNT);
        for (size_t i = 0; i < count; i++) {
            int64_t elapsed_us =
                frame_time_us(allocator->timeline->show->rate, frame + (int64_t)i) -
                allocation->cue->start_us;
            watch_frame(&watch, &streamed[i], &top[i],
                        breath_fraction(breath, (double)elapsed_us / 1e6));
        }
    }
    allocation->breathing.channels = whole_pixels(allocation->device, watch.lit, watch.strayed);
    int64_t max = 0;
    for (uint64_t left = allocation->breathing.channels; left;) {
        unsigned channel = bits_pop(&left);
        max = MAX(max, watch.savings[channel]);
    }
    return max * SHORTEST_MESSAGE - HANDOVER_BYTES;
}

/* One that could have a breather counts as crowded out, until it gets one. */
static enum blink_verdict judge(struct allocator *allocator, struct breath_allocation *allocation,
                                struct blink_report *report)
{
    const struct show *show = allocator->timeline->show;
    const struct register_map *map = allocation->device->chip->registers;
    struct breath_timing timing = effect_of(allocation->cue)->breath(allocation->cue);
    if (!timing.free || !map || !map->breathers) {
        return timing.free ? BLINK_NO_BREATHER : BLINK_LOCKED;
    }
    struct chip_setup setup = device_setup(allocation->device);
    struct breath given = timing.breath;
    allocation->breathing.settings = map->breathers->choose(&setup, &given);
    report->period_s = breath_period_s(&given);
    if (!breath_is_near(&given, &timing.breath) || !allocator->use_breathers) {
        return allocator->use_breathers ? BLINK_NO_SUCH_BREATH : BLINK_TACTIC_OFF;
    }
    allocation->breathing.first_frame = frame_from(show->rate, allocation->cue->start_us);
    allocation->end_frame =
        frame_from(show->rate, MIN(cue_end_us(allocation->cue), show->duration_us));
    report->saving = find_channels(allocator, allocation, &timing.breath);
    return !allocation->breathing.channels ? BLINK_NOT_DARK
           : report->saving > 0            ? BLINK_BLINKER_TAKEN
                                           : BLINK_NO_SAVING;
}

static bool consider(void *context, const struct device *device, const struct track *track,
                     const struct cue *cue)
{
    struct allocator *allocator = context;
    if (!effect_of(cue)->breath) {
        return true;
    }
    struct candidate candidate = {{.cue = cue, .device = device}, allocator->reports->list.count};
    struct blink_report report = {.cue = cue, .track = track, .device = device};
    report.verdict = judge(allocator, &candidate.allocation, &report);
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
    struct breathing *wanted = &allocation->breathing;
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
    allocator->candidates.count = 0;
    bool allocated = device_cues_visit(allocator->timeline, device, consider, allocator);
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

bool breaths_allocate(const struct timeline *timeline, const struct bus *bus, bool use_breathers,
                      struct breath_allocations *allocations, struct blink_reports *reports)
{
    struct allocator allocator = {.timeline = timeline,
                                  .sampler = sampler_new(timeline),
                                  .use_breathers = use_breathers,
                                  .reports = reports};
    bool allocated = allocator.sampler != NULL;
    for (size_t i = 0; allocated && i < bus->devices.count; i++) {
        allocated = allocate_device(&allocator, bus->devices.items[i], allocations);
    }
    array_sort(allocations->by_start.items, allocations->by_start.count,
               sizeof(struct breath_allocation), compare_starts);
    array_sort(allocations->by_end.items, allocations->by_end.count,
               sizeof(struct breath_allocation), compare_ends);
    sampler_free(allocator.sampler);
    free(allocator.candidates.items);
    return allocated;
}

void breath_allocations_free(struct breath_allocations *allocations)
{
    free(allocations->by_start.items);
    free(allocations->by_end.items);
}
