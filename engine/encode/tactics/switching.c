#include "engine/encode/tactics/switching.h"

enum {
    BEAM_WIDTH = 8,
    BEAM_DEPTH_BYTES = 12, /* a history this far behind the cheapest cannot catch up */
    MAX_MOVES = 7,
};

/* The channels that are switched off, and fully on. */
struct parking {
    uint16_t off, on;
};

struct history {
    struct parking parking;
    uint8_t parent;
    uint32_t selectors;
    int64_t bytes;
    vec16 levels;
};

struct beam {
    struct history histories[BEAM_WIDTH + 1];
    size_t count;
};

struct step {
    struct parking parking;
    uint8_t parent;
};

struct switching {
    struct step trail[WINDOW_FRAMES][BEAM_WIDTH];
    struct register_range trial[WINDOW_FRAMES];
};

/* One frame, as the search sees it. */
struct frame_view {
    const struct chip_layout *layout;
    const struct register_range *range;
    uint32_t selectors; /* without any parking */
    struct parking possible;
    bool ease_peaks;
    bool selectors_stay; /* as they were in the frame before */
};

struct switching *switching_new(struct arena *arena)
{
    return arena_new(arena, 1, sizeof(struct switching));
}

static uint32_t parked(struct parking parking)
{
    return (uint32_t)parking.off | parking.on;
}

static bool same_parking(struct parking a, struct parking b)
{
    return a.off == b.off && a.on == b.on;
}

/* `base`, with as many of `channels` parked as can be. */
static struct parking park(struct parking base, struct parking possible, uint32_t channels)
{
    return (struct parking){(uint16_t)(base.off | (possible.off & channels)),
                            (uint16_t)(base.on | (possible.on & channels))};
}

static struct parking unpark(struct parking base, uint32_t channels)
{
    return (struct parking){(uint16_t)(base.off & ~channels), (uint16_t)(base.on & ~channels)};
}

static struct frame_view frame_view_of(const struct chip_layout *layout,
                                       const struct register_range *range, bool ease_peaks)
{
    uint32_t dark = vec16_mask((vec16)(range->low.half[LEVELS] == vec16_all(0))) & layout->used;
    return (struct frame_view){layout,
                               range,
                               layout_selectors(layout, &range->low),
                               {(uint16_t)dark, (uint16_t)(range->full & ~dark)},
                               ease_peaks,
                               false};
}

static uint32_t selectors_of(const struct frame_view *view, struct parking parking)
{
    uint32_t word = selectors_with(view->selectors, parking.off, view->layout->map->select_off);
    return selectors_with(word, parking.on, view->layout->map->select_on);
}

/* Keeps the beam in order of bytes, with one history for each parking. Earlier ones win ties. */
static void offer(struct beam *beam, const struct history *history)
{
    size_t at = 0;
    while (at < beam->count && !same_parking(beam->histories[at].parking, history->parking)) {
        at++;
    }
    if (at < beam->count && beam->histories[at].bytes <= history->bytes) {
        return;
    }
    beam->count = MIN(BEAM_WIDTH, MAX(beam->count, at + 1));
    for (; at > 0 && beam->histories[at - 1].bytes > history->bytes; at--) {
        beam->histories[at] = beam->histories[at - 1];
    }
    beam->histories[at] = *history;
}

static unsigned selector_bytes(uint32_t before, uint32_t after)
{
    uint32_t changed = before ^ after;
    return changed ? SHORTEST_MESSAGE + bits_last(changed) / 8 - bits_first(changed) / 8 : 0;
}

static unsigned write_levels(const struct frame_view *view, struct history *history, uint32_t due,
                             uint32_t hidden)
{
    const struct register_range *range = view->range;
    struct runs runs = runs_covering(view->layout, due << LANE_COUNT, LEVEL_LANES);
    vec16 all = vec16_all(range->best.half[LEVELS][bits_first(due)]);
    if (view->layout->writes_all && runs.bytes > SHORTEST_MESSAGE &&
        !(vec16_outside(all, range->low.half[LEVELS], range->high.half[LEVELS]) & ~hidden)) {
        history->levels = all;
        return SHORTEST_MESSAGE;
    }
    vec16 written = vec16_truth(runs.written >> LANE_COUNT & ~hidden);
    history->levels = vec16_select(written, range->best.half[LEVELS], history->levels);
    return runs.bytes;
}

static void try_move(const struct frame_view *view, struct history history, struct parking parking,
                     uint32_t stale, struct beam *next)
{
    uint32_t selectors = selectors_of(view, parking);
    uint32_t due = stale & ~parked(parking);
    history.bytes += selector_bytes(history.selectors, selectors);
    if (due) {
        /* Levels that were hidden can be loaded in a quiet frame, and then add to no peak. */
        bool preloaded = view->ease_peaks && !(due & ~parked(history.parking));
        unsigned bytes = write_levels(view, &history, due, parked(parking));
        history.bytes += preloaded ? 0 : bytes;
    }
    history.parking = parking;
    history.selectors = selectors;
    offer(next, &history);
}

static void extend(const struct frame_view *view, const struct history *history, struct beam *next)
{
    const struct register_range *range = view->range;
    struct parking possible = view->possible;
    struct parking kept = {history->parking.off & possible.off, history->parking.on & possible.on};
    uint32_t evicted = parked(history->parking) & ~parked(kept);
    uint32_t stale =
        vec16_outside(history->levels, range->low.half[LEVELS], range->high.half[LEVELS]);
    uint32_t needy = evicted | (stale & ~parked(kept));
    uint32_t switchable = needy & parked(possible);
    if (!needy && view->selectors_stay) {
        offer(next, history);
        return;
    }
    try_move(view, *history, kept, stale, next);

    /* One channel costs as much to switch as to write, so other moves need more of a reason. */
    bool selectors_change = selectors_of(view, kept) != history->selectors;
    if (!selectors_change && !(switchable & (switchable - 1)) && !(needy && parked(kept))) {
        return;
    }
    struct parking only_off = {possible.off, 0};
    const struct parking moves[MAX_MOVES] = {
        {0, 0},
        park(kept, possible, evicted),
        park(kept, only_off, needy),
        park(kept, possible, needy),
        park(kept, only_off, selector_neighbours(evicted | switchable)),
        park(kept, possible, selector_neighbours(evicted | switchable)),
        unpark(park(kept, possible, evicted), selector_neighbours(evicted) & ~stale),
    };
    for (size_t i = 0; i < MAX_MOVES; i++) {
        bool repeats =
            same_parking(moves[i], kept) || (i > 0 && same_parking(moves[i], moves[i - 1]));
        if (!repeats) {
            try_move(view, *history, moves[i], stale, next);
        }
    }
}

/* The level that each channel has when it first lights. */
static vec16 first_lit_levels(const struct frame_run *frame_run, uint32_t *lit_at_once)
{
    vec16 levels = vec16_all(0);
    for (size_t i = frame_run->count; i-- > 1;) {
        vec16 lit = (vec16)(frame_run->ranges[i].low.half[LEVELS] != vec16_all(0));
        levels = vec16_select(lit, frame_run->ranges[i].best.half[LEVELS], levels);
        *lit_at_once = vec16_mask(lit);
    }
    return levels;
}

/* The set-up is free, so any channel can start parked with its first level in place. */
static void start_in_setup(const struct frame_view *view, const struct frame_run *frame_run,
                           struct beam *beam)
{
    uint32_t lit_at_once = 0;
    vec16 first_levels = first_lit_levels(frame_run, &lit_at_once);
    const uint32_t choices[] = {0, lit_at_once, UINT16_MAX};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        struct history history = {.parking = park((struct parking){0}, view->possible, choices[i])};
        history.selectors = selectors_of(view, history.parking);
        history.levels = vec16_select(vec16_truth(history.parking.off), first_levels,
                                      view->range->best.half[LEVELS]);
        offer(beam, &history);
    }
}

static struct history held_history(const struct frame_run *frame_run,
                                   const struct chip_layout *layout)
{
    uint32_t word = layout_selectors(layout, &frame_run->held);
    return (struct history){
        .parking = {(uint16_t)(selectors_matching(word, layout->map->select_off) & layout->used),
                    (uint16_t)selectors_matching(word, layout->map->select_on)},
        .selectors = word,
        .levels = frame_run->held.half[LEVELS],
    };
}

static void search(struct switching *switching, const struct frame_run *frame_run,
                   const struct chip_layout *layout, bool ease_peaks)
{
    struct beam beams[2] = {{.histories = {held_history(frame_run, layout)}, .count = 1}};
    for (size_t i = 0; i < frame_run->count; i++) {
        struct beam *beam = &beams[i % 2];
        struct beam *next = &beams[1 - i % 2];
        struct frame_view view = frame_view_of(layout, &frame_run->ranges[i], ease_peaks);
        view.selectors_stay =
            i > 0 && view.selectors == layout_selectors(layout, &view.range[-1].low);
        next->count = 0;
        if (i == 0 && frame_run->starts_in_setup) {
            start_in_setup(&view, frame_run, next);
        } else {
            for (size_t j = 0; j < beam->count; j++) {
                beam->histories[j].parent = (uint8_t)j;
                extend(&view, &beam->histories[j], next);
            }
        }
        int64_t limit = next->histories[0].bytes + BEAM_DEPTH_BYTES;
        while (next->count > 1 && next->histories[next->count - 1].bytes > limit) {
            next->count--;
        }
        for (size_t j = 0; j < next->count; j++) {
            switching->trail[i][j] =
                (struct step){next->histories[j].parking, next->histories[j].parent};
        }
    }
}

/* Writes the cheapest history into the trial, and returns whether it parks anything. */
static bool follow_trail(struct switching *switching, const struct frame_run *frame_run,
                         const struct chip_layout *layout)
{
    bool parks = false;
    for (size_t i = frame_run->count, at = 0; i-- > 0;) {
        struct step step = switching->trail[i][at];
        struct register_range *range = &switching->trial[i];
        *range = frame_run->ranges[i];
        if (parked(step.parking)) {
            range_select(range, layout, step.parking.off, layout->map->select_off);
            range_select(range, layout, step.parking.on, layout->map->select_on);
            range_free_levels(range, parked(step.parking));
            range->notes |= tactic_note(TACTIC_SWITCHING);
            if (i + 1 < frame_run->count) {
                range[1].notes |= tactic_note(TACTIC_SWITCHING);
            }
            parks = true;
        }
        at = step.parent;
    }
    return parks;
}

/* The search is slow, and only of use where several channels go dark, full or lit at once. */
static bool is_worth_searching(const struct frame_run *frame_run, const struct chip_layout *layout)
{
    uint32_t before = parked(held_history(frame_run, layout).parking);
    if (before) {
        return true;
    }
    before = vec16_mask((vec16)(frame_run->held.half[LEVELS] == vec16_all(0))) & layout->used;
    for (size_t i = 0; i < frame_run->count; i++) {
        struct parking possible = frame_view_of(layout, &frame_run->ranges[i], false).possible;
        uint32_t now = possible.off | (uint32_t)possible.on << LANE_COUNT;
        uint32_t moved = (now ^ before) & UINT16_MAX;
        moved |= (now ^ before) >> LANE_COUNT;
        if (moved & (moved - 1)) {
            return true;
        }
        before = now;
    }
    return false;
}

bool switching_improve(struct switching *switching, const struct frame_run *frame_run,
                       const struct chip_layout *layout, bool ease_peaks)
{
    if (!layout->dims || !is_worth_searching(frame_run, layout)) {
        return false;
    }
    search(switching, frame_run, layout, ease_peaks);
    if (!follow_trail(switching, frame_run, layout)) {
        return false;
    }
    struct frame_run trial = *frame_run;
    trial.ranges = switching->trial;
    frame_run_choose_values(&trial);
    if (!ease_peaks &&
        frame_run_price(&trial, layout).bytes >= frame_run_price(frame_run, layout).bytes) {
        return false;
    }
    memcpy(frame_run->ranges, trial.ranges, trial.count * sizeof *trial.ranges);
    return true;
}

void switching_apply(struct switching *switching, struct plan *plan)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        struct frame_run frame_run = plan_frame_run(plan, chip);
        chip->changed = !chip->twin &&
                        switching_improve(switching, &frame_run, &chip->layout, plan->ease_peaks);
    }
}
