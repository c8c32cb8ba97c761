#include "engine/encode/tactics/breath_booking.h"

#include <math.h>

#include "engine/encode/plan/cost.h"
#include "engine/encode/tactics/blink_view.h"
#include "engine/render/device_cues.h"
#include "engine/render/sampler.h"

#define TIME_MARGIN 0.06
#define ROUNDING 1e-4

enum { HANDOVER_BYTES = 45 }; /* starting a breather, and leaving it */

struct candidate {
    struct breath_booking booking;
    size_t report;
};

struct booker {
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
                        const struct duties *top, double share)
{
    for (unsigned channel = 0; channel < LANE_COUNT; channel++) {
        uint8_t levels[2] = {(uint8_t)(streamed->of[channel] * UINT8_MAX),
                             (uint8_t)(top->of[channel] * UINT8_MAX)};
        watch->lit |= (uint32_t)(top->of[channel] > 0) << channel;
        watch->strayed |=
            (uint32_t)(fabs(streamed->of[channel] - top->of[channel] * share) > ROUNDING)
            << channel;
        watch->savings[channel] +=
            (levels[0] != watch->levels[0][channel]) - (levels[1] != watch->levels[1][channel]);
        watch->levels[0][channel] = levels[0];
        watch->levels[1][channel] = levels[1];
    }
}

/* Sets the booking's channels, and returns about how many bytes it saves. */
static int64_t find_channels(struct booker *booker, struct breath_booking *booking,
                             const struct breath *breath)
{
    struct watch watch = {0};
    for (int64_t frame = booking->breathing.first_frame; frame < booking->end_frame;
         frame += STRIP_FRAMES) {
        struct duties streamed[STRIP_FRAMES];
        struct duties top[STRIP_FRAMES];
        size_t count = (size_t)MIN(STRIP_FRAMES, booking->end_frame - frame);
        sampler_run(booker->sampler,
                    &(struct sample_request){booking->device, frame, count, NULL, HOLD_NONE},
                    streamed[0].of, LANE_COUNT);
        sampler_run(booker->sampler,
                    &(struct sample_request){booking->device, frame, count, booking->cue, HOLD_LIT},
                    top[0].of, LANE_COUNT);
        for (size_t i = 0; i < count; i++) {
            int64_t elapsed_us = frame_time_us(booker->timeline->show->rate, frame + (int64_t)i) -
                                 booking->cue->start_us;
            watch_frame(&watch, &streamed[i], &top[i],
                        breath_share(breath, (double)elapsed_us / 1e6));
        }
    }
    booking->breathing.channels = whole_pixels(booking->device, watch.lit, watch.strayed);
    int64_t most = 0;
    for (uint64_t left = booking->breathing.channels; left;) {
        unsigned channel = bits_pop(&left);
        most = MAX(most, watch.savings[channel]);
    }
    return most * SHORTEST_MESSAGE - HANDOVER_BYTES;
}

/* One that could have a breather counts as crowded out, until it gets one. */
static enum blink_verdict judge(struct booker *booker, struct breath_booking *booking,
                                struct blink_report *report)
{
    const struct show *show = booker->timeline->show;
    const struct register_map *map = booking->device->chip->registers;
    struct breath_timing timing = effect_of(booking->cue)->breath(booking->cue);
    if (!timing.free || !map || !map->breathers) {
        return timing.free ? BLINK_NO_BREATHER : BLINK_LOCKED;
    }
    struct chip_setup setup = device_setup(booking->device);
    struct breath given = timing.breath;
    booking->breathing.settings = map->breathers->choose(&setup, &given);
    report->period_s = breath_period_s(&given);
    if (!breath_is_near(&given, &timing.breath) || !booker->use_breathers) {
        return booker->use_breathers ? BLINK_NO_SUCH_BREATH : BLINK_TACTIC_OFF;
    }
    booking->breathing.first_frame = frame_from(show->rate, booking->cue->start_us);
    booking->end_frame = frame_from(show->rate, MIN(cue_end_us(booking->cue), show->duration_us));
    report->saving = find_channels(booker, booking, &timing.breath);
    return !booking->breathing.channels ? BLINK_NOT_DARK
           : report->saving > 0         ? BLINK_BLINKER_TAKEN
                                        : BLINK_NO_SAVING;
}

static bool consider(void *context, const struct device *device, const struct track *track,
                     const struct cue *cue)
{
    struct booker *booker = context;
    if (!effect_of(cue)->breath) {
        return true;
    }
    struct candidate candidate = {{.cue = cue, .device = device}, booker->reports->list.count};
    struct blink_report report = {.cue = cue, .track = track, .device = device};
    report.verdict = judge(booker, &candidate.booking, &report);
    return ARRAY_PUSH(&booker->reports->list, report) &&
           (report.verdict != BLINK_BLINKER_TAKEN || ARRAY_PUSH(&booker->candidates, candidate));
}

static int compare_starts(const void *left, const void *right)
{
    const struct breath_booking *a = left;
    const struct breath_booking *b = right;
    int order = COMPARE(a->breathing.first_frame, b->breathing.first_frame);
    order = order ? order : COMPARE(a->device, b->device);
    return order ? order : COMPARE(a->breathing.channels, b->breathing.channels);
}

static int compare_ends(const void *left, const void *right)
{
    return COMPARE(((const struct breath_booking *)left)->end_frame,
                   ((const struct breath_booking *)right)->end_frame);
}

/* Cues with the same times share a breather. False where there is none for it, or its channels are
 * on one. */
static bool take_breather(struct breath_booking *holders, struct breath_booking *booking)
{
    struct breathing *wanted = &booking->breathing;
    unsigned count = booking->device->chip->registers->breathers->count;
    bool is_shared = false;
    wanted->breather = count;
    for (unsigned i = count; i-- > 0;) {
        bool is_free = holders[i].end_frame <= wanted->first_frame;
        bool is_same = holders[i].end_frame == booking->end_frame &&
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
    holders[wanted->breather] = *booking;
    holders[wanted->breather].breathing.channels |= others;
    return true;
}

static bool book_device(struct booker *booker, const struct device *device,
                        struct breath_bookings *bookings)
{
    struct breath_booking holders[CHIP_MAX_BREATHERS] = {0};
    booker->candidates.count = 0;
    bool booked = device_cues_visit(booker->timeline, device, consider, booker);
    array_sort(booker->candidates.items, booker->candidates.count, sizeof(struct candidate),
               compare_starts);
    for (size_t i = 0; booked && i < booker->candidates.count; i++) {
        struct candidate *candidate = &booker->candidates.items[i];
        if (take_breather(holders, &candidate->booking)) {
            booker->reports->list.items[candidate->report].verdict = BLINK_ON_CHIP;
            booker->reports->list.items[candidate->report].blinker =
                candidate->booking.breathing.breather;
            booked = ARRAY_PUSH(&bookings->by_start, candidate->booking) &&
                     ARRAY_PUSH(&bookings->by_end, candidate->booking);
        }
    }
    return booked;
}

bool breaths_book(const struct timeline *timeline, const struct bus *bus, bool use_breathers,
                  struct breath_bookings *bookings, struct blink_reports *reports)
{
    struct booker booker = {.timeline = timeline,
                            .sampler = sampler_new(timeline),
                            .use_breathers = use_breathers,
                            .reports = reports};
    bool booked = booker.sampler != NULL;
    for (size_t i = 0; booked && i < bus->devices.count; i++) {
        booked = book_device(&booker, bus->devices.items[i], bookings);
    }
    array_sort(bookings->by_start.items, bookings->by_start.count, sizeof(struct breath_booking),
               compare_starts);
    array_sort(bookings->by_end.items, bookings->by_end.count, sizeof(struct breath_booking),
               compare_ends);
    sampler_free(booker.sampler);
    free(booker.candidates.items);
    return booked;
}

void breath_bookings_free(struct breath_bookings *bookings)
{
    free(bookings->by_start.items);
    free(bookings->by_end.items);
}
