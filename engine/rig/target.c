/*
 * Runs are first gathered as written, and then repeated pixels are removed. Only a fixture that
 * several runs reach is tested pixel by pixel, so the usual cost depends on the number of runs.
 */
#include "engine/rig/target.h"

#include "engine/rig/pixel_range.h"

struct fixture_visits {
    size_t runs;       /* that reach the fixture */
    size_t first_flag; /* where its pixels start among the `seen` flags */
};

void target_builder_free(struct target_builder *builder)
{
    free(builder->runs.items);
    free(builder->visits);
}

static bool fail_no_memory(struct target_builder *builder)
{
    problems_no_memory(builder->binder->problems);
    builder->failed = true;
    return false;
}

static bool fail_limit(struct target_builder *builder, const struct node *node, size_t limit,
                       const char *what)
{
    problems_error(builder->binder->problems, node,
                   "with this one, the groups or tracks have more than %s %s in all; use fewer of "
                   "them, or simpler ones",
                   format_count(limit).text, what);
    builder->failed = true;
    return false;
}

static bool count_run(struct target_builder *builder, const struct node *node)
{
    return ++builder->total_runs <= MAX_PIXEL_RUNS ||
           fail_limit(builder, node, MAX_PIXEL_RUNS, "fixtures and pixel ranges");
}

static bool add_run(struct target_builder *builder, struct pixel_run run)
{
    return ARRAY_PUSH(&builder->runs, run) || fail_no_memory(builder);
}

static bool gather_run(struct target_builder *builder, struct pixel_run run,
                       const struct node *node)
{
    if (builder->runs.count == MAX_TARGET_PIXELS) {
        problems_error(builder->binder->problems, node,
                       "this lists more than %s fixtures and pixel ranges; list each pixel once",
                       format_count(MAX_TARGET_PIXELS).text);
        builder->failed = true;
    }
    return !builder->failed && count_run(builder, node) && add_run(builder, run);
}

/* Appends the parts of `run` that have not been seen yet. */
static bool add_unseen(struct target_builder *builder, struct pixel_run run, bool *seen,
                       const struct node *node)
{
    for (int start = 0, end = 0; start < run.count; start = ++end) {
        while (end < run.count && !seen[run_pixel(&run, end)]) {
            seen[run_pixel(&run, end++)] = true;
        }
        struct pixel_run part = run;
        part.first = run_pixel(&run, start);
        part.count = end - start;
        bool is_extra = part.count > 0 && start > 0;
        if ((is_extra && !count_run(builder, node)) ||
            (part.count > 0 && !add_run(builder, part))) {
            return false;
        }
    }
    return true;
}

/* Fills `visits`, and returns the number of `seen` flags that are needed. */
static size_t count_visits(struct target_builder *builder)
{
    const struct pixel_run *runs = builder->runs.items;
    size_t flags = 0;
    for (size_t i = 0; i < builder->runs.count; i++) {
        builder->visits[runs[i].fixture->index].runs = 0;
    }
    for (size_t i = 0; i < builder->runs.count; i++) {
        struct fixture_visits *visits = &builder->visits[runs[i].fixture->index];
        if (++visits->runs == 2) {
            visits->first_flag = flags;
            flags = MIN(flags + (size_t)runs[i].fixture->count, MAX_OVERLAP_PIXELS + 1);
        }
        if (visits->runs >= 2) {
            builder->total_overlap_pixels =
                MIN(builder->total_overlap_pixels + (size_t)runs[i].count, MAX_OVERLAP_PIXELS + 1);
        }
    }
    return flags;
}

/* Appends the gathered runs again, without the pixels that are repeated. */
static bool append_distinct(struct target_builder *builder, const struct node *node)
{
    size_t gathered = builder->runs.count;
    if (!builder->visits &&
        !(builder->visits = array_new(builder->rig->fixtures.count, sizeof *builder->visits))) {
        return fail_no_memory(builder);
    }
    size_t flags = count_visits(builder);
    if (MAX(flags, builder->total_overlap_pixels) > MAX_OVERLAP_PIXELS) {
        return fail_limit(builder, node, MAX_OVERLAP_PIXELS, "pixels that may overlap");
    }
    bool *seen = array_new(flags, sizeof *seen);
    bool added = seen || fail_no_memory(builder);
    for (size_t i = 0; added && i < gathered; i++) {
        struct pixel_run run = builder->runs.items[i];
        const struct fixture_visits *visits = &builder->visits[run.fixture->index];
        added = visits->runs == 1 ? add_run(builder, run)
                                  : add_unseen(builder, run, seen + visits->first_flag, node);
    }
    free(seen);
    return added;
}

static bool finish(struct target_builder *builder, const struct node *node, struct target *target)
{
    size_t gathered = builder->runs.count;
    if (!append_distinct(builder, node)) {
        return false;
    }
    size_t count = builder->runs.count - gathered;
    target->runs.items = binder_new(builder->binder, count, sizeof(struct pixel_run));
    if (!target->runs.items) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        struct pixel_run run = builder->runs.items[gathered + i];
        if (target->pixel_count + (size_t)run.count > MAX_TARGET_PIXELS) {
            problems_error(builder->binder->problems, node,
                           "this group has more than %s pixels; split it",
                           format_count(MAX_TARGET_PIXELS).text);
            return false;
        }
        run.target_pixel = target->pixel_count;
        run.target_channel = target->channel_count;
        target->runs.items[target->runs.count++] = run;
        target->pixel_count += (size_t)run.count;
        target->channel_count += (size_t)run.count * run.fixture->width;
    }
    return true;
}

bool target_join(struct target_builder *builder, const struct target *const *parts, size_t count,
                 const struct node *node, struct target *joined)
{
    builder->runs.count = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < parts[i]->runs.count; j++) {
            if (!gather_run(builder, parts[i]->runs.items[j], node)) {
                return false;
            }
        }
    }
    return !builder->failed && finish(builder, node, joined);
}

/* Appends one run for each run of `whole` that the range passes through. */
static bool add_range(struct target_builder *builder, const struct target *whole,
                      struct pixel_range range, const struct node *node)
{
    while (range.count > 0) {
        const struct pixel_run *from = target_find_run(whole, (size_t)range.first);
        int index = range.first - (int)from->target_pixel;
        int room = range.step > 0 ? from->count - 1 - index : index;
        int count = MIN(range.count, room / abs(range.step) + 1);
        struct pixel_run run = {.fixture = from->fixture,
                                .first = run_pixel(from, index),
                                .step = count > 1 ? from->step * range.step : 1,
                                .count = count};
        if (!gather_run(builder, run, node)) {
            return false;
        }
        range.first += count * range.step;
        range.count -= count;
    }
    return true;
}

bool target_pick(struct target_builder *builder, const struct target *whole, const char *pixels,
                 const struct node *node, struct target *picked)
{
    if (whole->is_faulty) {
        return false; /* the numbers may be right, and the real error has been reported */
    }
    builder->runs.count = 0;
    while (pixels && !builder->failed) {
        struct pixel_range range;
        struct error error;
        if (!pixel_range_parse(&pixels, whole->pixel_count, &range, &error)) {
            problems_error(builder->binder->problems, node_place(node, "pixels"), "%s",
                           error.message);
            return false;
        }
        add_range(builder, whole, range, node);
    }
    return !builder->failed && finish(builder, node, picked);
}

static int compare_pixel(const void *key, const void *item)
{
    size_t pixel = *(const size_t *)key;
    const struct pixel_run *run = item;
    return pixel < run->target_pixel ? -1 : pixel >= run->target_pixel + (size_t)run->count;
}

const struct pixel_run *target_find_run(const struct target *target, size_t pixel)
{
    return bsearch(&pixel, target->runs.items, target->runs.count, sizeof(struct pixel_run),
                   compare_pixel);
}
