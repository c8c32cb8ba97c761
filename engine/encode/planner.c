#include "engine/encode/planner.h"

#include "base/vectorised.h"
#include "engine/encode/plan/level_ranges.h"
#include "engine/encode/tactics/blinkers.h"
#include "engine/encode/tactics/breathers.h"
#include "engine/encode/tactics/group_dimming.h"
#include "engine/encode/tactics/preload.h"
#include "engine/encode/tactics/switching.h"

enum { WINDOW_GROWTH = 4 };

struct planner {
    const struct encoder_settings *settings;
    struct plan plan;
    size_t next_commit; /* the number of frames that the next window commits */
    struct allocations own_allocations;
    struct group_dimming *group_dimming;
    struct switching *switching;
    struct arena arena;

    /* For the report. */
    union bank plain_before[MAX_ADDRESSED_DEVICES]; /* the last values sent without tactics */
    struct frame_size
        plain_sizes[WINDOW_FRAMES];       /* of each frame of the best delta, on all chips */
    int64_t bytes[MAX_ADDRESSED_DEVICES]; /* this window's cost after the last tactic */
};

static bool add_chip(struct planner *planner, const struct device *device)
{
    const struct look_ahead *look_ahead = &planner->settings->look_ahead;
    size_t frames = look_ahead->max_frames + look_ahead->extra_frames;
    struct plan *plan = &planner->plan;
    struct chip_plan *chip = &plan->chips.items[plan->chips.count++];
    const struct bus_setup *setup = planner->settings->setup;
    if (!chip_plan_init(chip, device, chip_layout_in(setup, device, plan->tactics), frames)) {
        return false;
    }
    struct register_range dark;
    struct chip_state dark_state = chip_dark_state(&setup->chips[device->index_on_bus]);
    union bank registers = layout_from_state(&chip->layout, &dark_state);
    ranges_set_plain(&dark, &chip->layout, &(struct duties){0}, 1);
    layout_set_selectors(&chip->layout, &dark.low, layout_selectors(&chip->layout, &registers));
    planner->plain_before[device->index_on_bus] = dark.low;
    return true;
}

struct planner *planner_new(const struct encoder_settings *settings)
{
    const struct bus *bus = settings->bus;
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner) {
        return NULL;
    }
    planner->settings = settings;
    planner->plan = (struct plan){
        .chips.items = arena_new(&planner->arena, bus->mapped_count, sizeof(struct chip_plan)),
        .tactics = settings->tactics,
        .ease_peaks = settings->ease_peaks,
    };
    planner->switching = switching_new(&planner->arena);
    planner->group_dimming =
        group_dimming_new(&planner->arena, bus->mapped_count, planner->switching);
    bool ready = planner->plan.chips.items && planner->switching && planner->group_dimming;
    for (size_t i = 0; ready && i < bus->mapped_count; i++) {
        ready = add_chip(planner, bus->devices.items[i]);
    }
    if (!ready) {
        planner_free(planner);
        return NULL;
    }
    return planner;
}

void planner_free(struct planner *planner)
{
    if (planner) {
        for (size_t i = 0; i < planner->plan.chips.count; i++) {
            chip_plan_free(&planner->plan.chips.items[i]);
        }
        allocations_free(&planner->own_allocations);
        arena_free(&planner->arena);
        free(planner);
    }
}

struct plan *planner_plan(struct planner *planner)
{
    return &planner->plan;
}

const struct allocations *planner_allocations(const struct planner *planner)
{
    const struct allocations *given = planner->settings->allocations;
    return given ? given : &planner->own_allocations;
}

struct frame_size planner_best_delta(const struct planner *planner, int64_t frame)
{
    return planner->plain_sizes[frame - planner->plan.first_frame];
}

void planner_start(struct planner *planner, struct channel_source *source, int64_t frame,
                   const struct chip_state *states, bool is_setup)
{
    const struct look_ahead *look_ahead = &planner->settings->look_ahead;
    struct plan *plan = &planner->plan;
    plan->source = source;
    plan->first_frame = frame;
    plan->starts_in_setup = is_setup;
    plan->count = plan->committed = 0;
    planner->next_commit = is_setup ? look_ahead->max_frames : look_ahead->first_frames;
    for (size_t i = 0; i < plan->chips.count; i++) {
        union bank registers = layout_from_state(&plan->chips.items[i].layout, &states[i]);
        chip_plan_hold(&plan->chips.items[i], &registers);
    }
    group_dimming_restart(planner->group_dimming, plan->chips.count);
}

static bool allocate_window(struct planner *planner)
{
    const struct plan *plan = &planner->plan;
    struct allocation_scope scope = {.source = plan->source,
                                     .bus = planner->settings->bus,
                                     .first_frame = plan->first_frame,
                                     .end_frame = plan->first_frame + (int64_t)plan->count,
                                     .tactics = plan->tactics,
                                     .may_sample = true,
                                     .plan = plan};
    struct blink_reports unused = {0};
    allocations_free(&planner->own_allocations);
    bool allocated = allocations_make(&planner->own_allocations, &scope, &unused);
    free(unused.list.items);
    return allocated;
}

/*
 * Savings are measured from the second frame of a window on, or from frame 0. A window's first
 * frame is left out, since its cost depends on what all tactics together did in the last window.
 */
static size_t first_measured(const struct plan *plan)
{
    return plan->first_frame != 0;
}

VECTORISED static int64_t count_baselines(struct planner *planner, size_t index,
                                          struct baselines *baselines)
{
    const struct plan *plan = &planner->plan;
    const struct chip_plan *chip = &plan->chips.items[index];
    union bank *before = &planner->plain_before[index];
    int64_t measured = 0;
    unsigned registers = chip->layout.dims ? chip->layout.channels : chip->layout.channels / 4;
    for (size_t i = plan->starts_in_setup; i < plan->committed; i++) {
        uint64_t changed = bank_differs(before, &chip->ranges[i].low);
        unsigned bytes = plain_run_bytes(changed);
        *before = chip->ranges[i].low;
        baselines->full_frames += MESSAGE_OVERHEAD + registers;
        baselines->changes += SHORTEST_MESSAGE * bits_count(changed);
        baselines->best_delta += bytes;
        planner->plain_sizes[i].bytes += bytes;
        planner->plain_sizes[i].messages += plain_run_count(changed);
        measured += i >= first_measured(plan) ? bytes : 0;
    }
    return measured;
}

/* Returns the committed frames' bytes as plain runs. The packer counts its own tactics' savings. */
static int64_t measure(const struct plan *plan, const struct chip_plan *chip, bool with_setup)
{
    size_t first = first_measured(plan);
    struct frame_run frame_run = {chip->ranges + first, plan->committed - first, chip->held, false};
    if (plan->first_frame > 0) {
        for (enum bank_part part = 0; part < PART_COUNT; part++) {
            frame_run.held.part[part] =
                vec16_clamp(chip->held.part[part], chip->ranges[0].low.part[part],
                            chip->ranges[0].high.part[part]);
        }
    } else if (with_setup) {
        frame_run.held = chip->ranges[0].best;
    }
    struct chip_layout plain = chip->layout;
    plain.rolls_over = plain.writes_all = false;
    return frame_run_cost(&frame_run, &plain).bytes;
}

static void apply_allocations(struct plan *plan, const struct allocations *allocations)
{
    breathers_apply(plan, &allocations->breaths);
    for (size_t i = 0; i < allocations->blinks.count; i++) {
        const struct blink_allocation *blink = &allocations->blinks.items[i];
        blinker_apply(plan, &plan->chips.items[blink->device->index_on_bus], blink);
    }
    blinkers_finish(plan);
}

static void run_tactic(struct planner *planner, enum tactic tactic)
{
    struct plan *plan = &planner->plan;
    switch (tactic) {
    case TACTIC_BLINKERS:
        apply_allocations(plan, planner_allocations(planner));
        break;
    case TACTIC_GROUP_DIMMING:
        group_dimming_apply(planner->group_dimming, plan);
        break;
    case TACTIC_SWITCHING:
        switching_apply(planner->switching, plan);
        break;
    default:
        preload_apply(plan);
    }
}

static bool are_duplicates(const struct plan *plan, const struct chip_plan *a,
                           const struct chip_plan *b)
{
    if (a->layout.used != b->layout.used || a->layout.dimmable != b->layout.dimmable ||
        a->device->chip != b->device->chip || a->scales.tolerance != b->scales.tolerance ||
        vec16_differ(a->layout.full_currents, b->layout.full_currents) ||
        a->device->group_dimming != b->device->group_dimming || bank_differs(&a->held, &b->held)) {
        return false;
    }
    for (size_t i = plan->count; i-- > 0;) {
        if (!duties_equal(&a->duties[i], &b->duties[i]) ||
            a->ranges[i].group_taken != b->ranges[i].group_taken ||
            bank_differs(&a->ranges[i].low, &b->ranges[i].low) ||
            a->ranges[i].changed != b->ranges[i].changed) {
            return false;
        }
    }
    return true;
}

/*
 * Finds chips with identical input, so that the slow tactics run once for all of them. If
 * `is_enabled` is false, it only clears the links.
 */
static void find_duplicates(struct plan *plan, bool is_enabled)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        chip->duplicate_of = NULL;
        for (const struct chip_plan *other = plan->chips.items;
             is_enabled && !chip->duplicate_of && other < chip; other++) {
            chip->duplicate_of =
                !other->duplicate_of && are_duplicates(plan, chip, other) ? other : NULL;
        }
    }
}

/* Recomputes the best values where a tactic changed the ranges, and records the bytes it saved. */
static void finish_tactic(struct planner *planner, enum tactic tactic)
{
    struct bus_report *report = planner->settings->report;
    struct plan *plan = &planner->plan;
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        int64_t bytes = planner->bytes[i];
        if (chip->duplicate_of && chip->duplicate_of->changed) {
            memcpy(chip->ranges, chip->duplicate_of->ranges, plan->count * sizeof *chip->ranges);
            bytes = planner->bytes[chip->duplicate_of - plan->chips.items];
        } else if (chip->changed) {
            struct frame_run frame_run = plan_frame_run(plan, chip);
            frame_run_choose_values(&frame_run);
            bytes = report ? measure(plan, chip, tactic == TACTIC_PRELOAD) : 0;
        }
        if (report) {
            report->saved[tactic] += planner->bytes[i] - bytes;
        }
        planner->bytes[i] = bytes;
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        plan->chips.items[i].changed = false;
    }
}

static void move_window(struct planner *planner)
{
    const struct look_ahead *look_ahead = &planner->settings->look_ahead;
    struct plan *plan = &planner->plan;
    plan->first_frame += (int64_t)plan->committed;
    plan->starts_in_setup &= plan->committed == 0;
    size_t left = (size_t)(plan->source->frame_count + 1 - plan->first_frame);
    plan->count = MIN(left, planner->next_commit + look_ahead->extra_frames);
    plan->committed = plan->count == left ? left : planner->next_commit;
    planner->next_commit = MIN(WINDOW_GROWTH * planner->next_commit, look_ahead->max_frames);
}

static void set_levels(const struct plan *plan, const struct chip_plan *chip, unsigned tactics)
{
    struct frame_run frame_run = plan_frame_run(plan, chip);
    level_ranges_set(&frame_run, chip, chip->duties, tactics);
    frame_run_choose_values(&frame_run);
}

/* Measures the chip again. Returns the bytes saved since it was last measured. */
static int64_t measure_saving(struct planner *planner, size_t index)
{
    int64_t before = planner->bytes[index];
    planner->bytes[index] = measure(&planner->plan, &planner->plan.chips.items[index], false);
    return before - planner->bytes[index];
}

/*
 * Plans one chip as far as the tolerance tactic, which lets any level within the margin do. Doing
 * all of that for one chip before the next keeps its ranges in the cache.
 */
static void plan_levels(struct planner *planner, size_t index)
{
    struct bus_report *report = planner->settings->report;
    const struct plan *plan = &planner->plan;
    const struct chip_plan *chip = &plan->chips.items[index];
    bool uses_margin = tactic_in(plan->tactics, TACTIC_TOLERANCE) && chip->layout.dims;
    ranges_set_plain(chip->ranges, &chip->layout, chip->duties, plan->count);
    if (report) {
        planner->bytes[index] = count_baselines(planner, index, &report->baselines);
    }
    if (chip->scales.tolerance > 0 && (report || !uses_margin)) {
        set_levels(plan, chip, 0);
        if (report) {
            report->accuracy_bytes -= measure_saving(planner, index);
        }
    } else if (!uses_margin) {
        struct frame_run frame_run = plan_frame_run(plan, chip);
        frame_run_choose_values(&frame_run);
    }
    if (uses_margin) {
        set_levels(plan, chip, plan->tactics);
        if (report) {
            report->saved[TACTIC_TOLERANCE] += measure_saving(planner, index);
        }
    }
}

bool planner_advance(struct planner *planner)
{
    struct plan *plan = &planner->plan;
    move_window(planner);
    plan_read_duties(plan);
    memset(planner->plain_sizes, 0, plan->count * sizeof *planner->plain_sizes);
    if (!planner->settings->allocations && tactic_in(plan->tactics, TACTIC_BLINKERS) &&
        !allocate_window(planner)) {
        return false;
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        plan_levels(planner, i);
    }
    for (enum tactic tactic = TACTIC_BLINKERS; tactic <= TACTIC_PRELOAD; tactic++) {
        if (tactic == TACTIC_GROUP_DIMMING || tactic == TACTIC_PRELOAD) {
            find_duplicates(plan, tactic == TACTIC_GROUP_DIMMING);
        }
        if (tactic_in(plan->tactics, tactic)) {
            run_tactic(planner, tactic);
            finish_tactic(planner, tactic);
        }
    }
    return true;
}
