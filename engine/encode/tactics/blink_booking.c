#include "engine/encode/tactics/blink_booking.h"

#include <math.h>

#include "engine/encode/plan/cost.h"
#include "engine/encode/tactics/blink_view.h"
#include "engine/render/device_cues.h"

#define PERIOD_MARGIN 0.06

enum {
    /* A blinker may stall after it is programmed, and starts anywhere in its cycle. */
    FEWEST_PERIODS = 3,
    HEAD_START_US = 2000000,
    HANDOVER_BYTES = 10, /* selecting the blinker, and leaving it */
};

struct candidate {
    struct blink_booking booking;
    size_t report;
    int64_t saving;
    bool booked;
};

/* Candidates with the same settings that overlap, and so hold a blinker together. */
struct block {
    size_t first, end; /* candidates */
    int64_t first_frame, end_frame;
    int64_t saving;
    size_t earlier; /* how many blocks end by its start */
    int64_t best;   /* the most that it and the blocks before it can save */
    bool chosen;
};

struct booker {
    const struct timeline *timeline;
    struct sampler *sampler;
    bool use_blinkers;
    struct blink_reports *reports;

    ARRAY_OF(struct candidate) candidates;
    ARRAY_OF(struct block) blocks;
};

/* The bytes that some channels need to get from the last frame to this one. */
static int64_t bytes_to_reach(struct wish *before, const struct chip_layout *layout,
                              const struct duties *duties, uint64_t channels)
{
    struct duties own = {0};
    while (channels) {
        unsigned channel = bits_pop(&channels);
        own.of[channel] = duties->of[channel];
    }
    union bank last = before->low;
    wishes_set_plain(before, layout, &own, 1);
    return plain_run_bytes(bank_differs(&last, &before->low));
}

static enum blink_verdict estimate(struct booker *booker, struct candidate *candidate)
{
    const struct blink_booking *booking = &candidate->booking;
    struct chip_layout layout = chip_layout_of(booking->device, 0);
    struct wish before[2];
    wishes_set_plain(before, &layout, (struct duties[2]){0}, 2);
    uint32_t ever = 0;
    candidate->saving = -HANDOVER_BYTES;
    for (int64_t frame = booking->first_frame; frame < booking->end_frame; frame += STRIP_FRAMES) {
        size_t count = (size_t)MIN(STRIP_FRAMES, booking->end_frame - frame);
        struct duties streamed[STRIP_FRAMES];
        struct blink_view view;
        struct sample_request request = {
            .device = booking->device, .first_frame = frame, .count = count};
        sampler_run(booker->sampler, &request, streamed[0].of, LANE_COUNT);
        blink_view_sample(&view, booker->sampler, booking->device, booking->cue, frame, count);
        for (size_t i = 0; i < count; i++) {
            bool same_channels = i > 0 && view.channels[i] == view.channels[i - 1];
            if (!same_channels || !duties_equal(&streamed[i], &streamed[i - 1])) {
                candidate->saving +=
                    bytes_to_reach(&before[0], &layout, &streamed[i], view.channels[i]);
            }
            if (!same_channels || !duties_equal(&view.lit[i], &view.lit[i - 1])) {
                candidate->saving -=
                    bytes_to_reach(&before[1], &layout, &view.lit[i], view.channels[i]);
            }
            ever |= view.channels[i];
        }
    }
    return !ever ? BLINK_NOT_DARK : candidate->saving > 0 ? BLINK_BLINKER_TAKEN : BLINK_NO_SAVING;
}

/* Returns the period that the settings give. All of a chip's blinkers are alike. */
static double choose_settings(const struct blinker *blinker, struct blink_timing timing,
                              struct blink_booking *booking)
{
    double ticks = fmax(1, fmin(round((double)timing.period_us / 1e6 * blinker->rate_hz), 256));
    double lit = fmax(1, fmin(round(timing.duty * 256), 255));
    booking->period = (uint8_t)(ticks - 1);
    booking->duty = (uint8_t)(blinker->duty_counts_dark ? 256 - lit : lit);
    return ticks / blinker->rate_hz;
}

/* A blink that could have a blinker counts as crowded out, until it gets one. */
static enum blink_verdict judge(struct booker *booker, struct candidate *candidate,
                                double *period_s)
{
    const struct show *show = booker->timeline->show;
    struct blink_booking *booking = &candidate->booking;
    const struct register_map *map = booking->device->chip->registers;
    struct blink_timing timing = effect_of(booking->cue)->blink(booking->cue);
    if (!timing.free) {
        return BLINK_LOCKED;
    }
    if (!map || map->blinker_count == 0) {
        return BLINK_NO_BLINKER;
    }
    *period_s = choose_settings(&map->blinkers[0], timing, booking);
    if (fabs(*period_s * 1e6 / (double)timing.period_us - 1) > PERIOD_MARGIN - 1e-9) {
        return BLINK_NO_SUCH_RATE;
    }
    int64_t end_us = MIN(cue_end_us(booking->cue), show->duration_us);
    if (end_us - booking->cue->start_us < FEWEST_PERIODS * timing.period_us) {
        return BLINK_TOO_SHORT;
    }
    booking->first_frame = frame_from(show->rate, booking->cue->start_us);
    booking->end_frame = frame_from(show->rate, end_us);
    return booker->use_blinkers ? estimate(booker, candidate) : BLINK_TACTIC_OFF;
}

static bool consider(void *context, const struct device *device, const struct track *track,
                     const struct cue *cue)
{
    struct booker *booker = context;
    if (!effect_of(cue)->blink) {
        return true;
    }
    struct candidate candidate = {.booking = {.cue = cue, .device = device},
                                  .report = booker->reports->list.count};
    struct blink_report report = {.cue = cue, .track = track, .device = device};
    report.verdict = judge(booker, &candidate, &report.period_s);
    return ARRAY_PUSH(&booker->reports->list, report) &&
           (report.verdict != BLINK_BLINKER_TAKEN || ARRAY_PUSH(&booker->candidates, candidate));
}

static int settings_of(const struct candidate *candidate)
{
    return candidate->booking.period << 8 | candidate->booking.duty;
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    int order = COMPARE(settings_of(a), settings_of(b));
    order = order ? order : COMPARE(a->booking.first_frame, b->booking.first_frame);
    return order ? order : COMPARE(a->report, b->report);
}

static int compare_blocks(const void *left, const void *right)
{
    const struct block *a = left;
    const struct block *b = right;
    return a->end_frame != b->end_frame ? COMPARE(a->end_frame, b->end_frame)
                                        : COMPARE(a->first, b->first);
}

/* From the candidates that have no blinker yet, in order of their ends. */
static bool form_blocks(struct booker *booker)
{
    const struct candidate *candidates = booker->candidates.items;
    booker->blocks.count = 0;
    for (size_t i = 0; i < booker->candidates.count;) {
        struct block block = {.first = i, .first_frame = candidates[i].booking.first_frame};
        do {
            block.end_frame = MAX(block.end_frame, candidates[i].booking.end_frame);
            block.saving += candidates[i].saving;
            block.end = ++i;
        } while (i < booker->candidates.count &&
                 settings_of(&candidates[i]) == settings_of(&candidates[block.first]) &&
                 candidates[i].booking.first_frame < block.end_frame);
        if (!candidates[block.first].booked && !ARRAY_PUSH(&booker->blocks, block)) {
            return false;
        }
    }
    array_sort(booker->blocks.items, booker->blocks.count, sizeof(struct block), compare_blocks);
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

static bool book_blinker(struct booker *booker, unsigned blinker, struct blink_bookings *bookings)
{
    if (!form_blocks(booker)) {
        return false;
    }
    choose_blocks(booker->blocks.items, booker->blocks.count);
    int64_t head_start = frame_from(booker->timeline->show->rate, HEAD_START_US);
    int64_t free_from = INT64_MIN;
    for (size_t i = 0; i < booker->blocks.count; i++) {
        const struct block *block = &booker->blocks.items[i];
        for (size_t j = block->first; block->chosen && j < block->end; j++) {
            struct candidate *candidate = &booker->candidates.items[j];
            struct blink_report *report = &booker->reports->list.items[candidate->report];
            candidate->booked = true;
            candidate->booking.blinker = report->blinker = blinker;
            candidate->booking.ready_frame =
                MAX(free_from, candidate->booking.first_frame - head_start);
            report->verdict = BLINK_ON_CHIP;
            report->saving = candidate->saving;
            if (!ARRAY_PUSH(&bookings->list, candidate->booking)) {
                return false;
            }
        }
        free_from = block->chosen ? block->end_frame : free_from;
    }
    return true;
}

static bool book_device(struct booker *booker, const struct device *device,
                        struct blink_bookings *bookings)
{
    booker->candidates.count = 0;
    bool booked = device_cues_visit(booker->timeline, device, consider, booker);
    array_sort(booker->candidates.items, booker->candidates.count, sizeof(struct candidate),
               compare_candidates);
    const struct register_map *map = device->chip->registers;
    for (unsigned blinker = 0; booked && map && blinker < map->blinker_count; blinker++) {
        booked = book_blinker(booker, blinker, bookings);
    }
    return booked;
}

bool blinks_book(const struct timeline *timeline, const struct bus *bus, bool use_blinkers,
                 struct blink_bookings *bookings, struct blink_reports *reports)
{
    struct booker booker = {.timeline = timeline,
                            .sampler = sampler_new(timeline),
                            .use_blinkers = use_blinkers,
                            .reports = reports};
    bool booked = booker.sampler != NULL;
    for (size_t i = 0; booked && i < bus->devices.count; i++) {
        booked = book_device(&booker, bus->devices.items[i], bookings);
    }
    sampler_free(booker.sampler);

    free(booker.candidates.items);
    free(booker.blocks.items);
    return booked;
}
