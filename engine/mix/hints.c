#include "engine/mix/hints.h"
#include <math.h>

enum { MAX_HINTED_LOOPS = 16 }; /* in one request; more are too short for a blinker anyway */

struct run_list {
    ARRAY_OF(const struct track_run *) list;
};

static bool find_runs(const struct timeline *timeline, const struct device *device,
                      struct run_list *runs)
{
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        const struct fixture *fixture = rig_matching_fixture(&timeline->show->rig, span->fixture);
        if (!fixture) {
            continue;
        }
        struct run_search search = {.fixture = &timeline->fixtures[fixture->index],
                                    .pixels = span_pixels(span)};
        while (run_search_next(&search)) {
            if (!ARRAY_PUSH(&runs->list, search.run)) {
                return false;
            }
        }
    }
    return true;
}

static int compare_tracks(const void *left, const void *right)
{
    return COMPARE((*(const struct track_run *const *)left)->track,
                   (*(const struct track_run *const *)right)->track);
}

/* A hint starts with a cycle, so that of a trimmed cue waits for the first whole one. */
static int64_t first_cycle_us(const struct cue *cue, int64_t period_us)
{
    int64_t skipped_us = cue_begin_us(cue) - cue->origin_us;
    return cue->origin_us + (skipped_us + period_us - 1) / period_us * period_us;
}

static bool add_hints(const struct track_run *run, struct interval time_us, int64_t max_end_us,
                      struct hint_list *hints)
{
    for (const struct cue *cue = NULL; (cue = track_run_next_cue(run, cue, time_us));) {
        const struct effect *effect = effect_of(cue);
        struct hint hint = {.kind = effect->blink ? HINT_BLINK : HINT_BREATH,
                            .id.item = cue,

                            .end_us = MIN(cue_end_us(cue), max_end_us),
                            .cue = cue,
                            .track = run->track};
        if (effect->blink) {
            hint.blink = effect->blink(cue);
            hint.start_us = first_cycle_us(cue, hint.blink.period_us);
        } else if (effect->breath) {
            hint.breath = effect->breath(cue);
            hint.start_us =
                first_cycle_us(cue, llround(breath_period_s(&hint.breath.breath) * 1e6));
        } else {
            continue;
        }
        bool is_usable = !cue->changes_fields && hint.start_us < MIN(hint.end_us, time_us.end);
        if (is_usable && !ARRAY_PUSH(&hints->list, hint)) {
            return false;
        }
    }
    return true;
}

bool show_find_hints(const struct timeline *timeline, const struct device *device,
                     struct interval time_us, struct hint_list *hints)
{
    int64_t max_end_us = timeline->show->duration_us;
    time_us.end = MIN(time_us.end, max_end_us);
    struct run_list runs = {0};
    bool has_memory = time_us.start >= time_us.end || find_runs(timeline, device, &runs);
    const struct track_run **found = runs.list.items;
    array_sort(found, runs.list.count, sizeof(void *), compare_tracks);
    for (size_t i = 0; has_memory && i < runs.list.count; i++) {
        if (i == 0 || found[i]->track != found[i - 1]->track) {
            has_memory = add_hints(found[i], time_us, max_end_us, hints);
        }
    }
    free(found);
    return has_memory;
}

/* Returns true if the blink is the same as one that runs on through all the show's loops. */
static bool fills_loop(const struct hint *hint, int64_t duration_us)
{
    double cycles = (double)duration_us / (double)MAX(1, hint->blink.period_us);
    return hint->kind == HINT_BLINK && hint->start_us == 0 && hint->end_us == duration_us &&
           fabs(cycles / round(cycles) - 1) < 0.01;
}

/* Converts a hint whose times are the layer's positions. Returns false if none of it remains. */
static bool move_to_mix(struct hint *hint, const struct layer *layer, int64_t origin_us)
{
    struct breath *breath = &hint->breath.breath;
    *breath = (struct breath){breath->ramp_s / layer->speed, breath->hold_s / layer->speed,
                              breath->rest_s / layer->speed};
    hint->blink.period_us = llround((double)hint->blink.period_us / layer->speed);
    hint->start_us = layer_clock_us(layer, hint->start_us) - origin_us;
    hint->end_us = MIN(layer_clock_us(layer, hint->end_us), layer->end_us) - origin_us;
    if (hint->start_us < 0) { /* a breath starts with a cycle, but a free blink has no phase */
        int64_t step_us =
            hint->kind == HINT_BLINK ? 1 : MAX(1, llround(breath_period_s(breath) * 1e6));
        hint->start_us += (step_us - 1 - hint->start_us) / step_us * step_us;
    }
    return hint->start_us < hint->end_us && (hint->kind != HINT_BLINK || hint->blink.period_us > 0);
}

bool layer_find_hints(const struct layer *layer, int64_t origin_us, const struct device *device,
                      struct interval time_us, struct hint_list *hints)
{
    int64_t duration_us = layer->timeline->show->duration_us;
    struct interval range = {
        layer_position_us(layer, MAX(layer->start_us, origin_us + time_us.start)),
        layer_position_us(layer, MIN(layer->end_us, origin_us + time_us.end))};
    range.start = MAX(0, range.start);
    int64_t first_loop_us = range.start - range.start % duration_us;
    int64_t end_us = layer->kind == LAYER_SHOW && range.start < range.end
                         ? MIN(range.end, first_loop_us + MAX_HINTED_LOOPS * duration_us)
                         : 0;
    for (int64_t loop_us = first_loop_us; loop_us < end_us; loop_us += duration_us) {
        size_t kept = hints->list.count;
        if (!show_find_hints(layer->timeline, device,
                             (struct interval){range.start - loop_us, range.end - loop_us},
                             hints)) {
            return false;
        }
        for (size_t i = kept; i < hints->list.count; i++) {
            struct hint hint = hints->list.items[i];
            bool is_endless = fills_loop(&hint, duration_us);
            hint.start_us += is_endless ? 0 : loop_us;
            hint.end_us = is_endless ? range.end + MAX_TIME_US : hint.end_us + loop_us;
            if ((!is_endless || loop_us == first_loop_us) && move_to_mix(&hint, layer, origin_us)) {
                hints->list.items[kept++] = hint;
            }
        }
        hints->list.count = kept;
    }
    return true;
}
