#include "engine/mix/hints.h"
#include <math.h>

struct run_list {
    ARRAY_OF(const struct track_run *) list;
};

static bool find_runs(const struct mix_layer *layer, const struct device *device,
                      struct run_list *runs)
{
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        const struct fixture *fixture = layer_fixture(layer, span->fixture);
        if (!fixture) {
            continue;
        }
        struct run_search search = {.fixture = &layer->timeline->fixtures[fixture->index],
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
                            .id = cue,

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

bool layer_find_hints(const struct mix_layer *layer, const struct device *device,
                      struct interval time_us, int64_t max_end_us, struct hint_list *hints)
{
    max_end_us = MIN(max_end_us, layer->timeline->show->duration_us);
    time_us.end = MIN(time_us.end, max_end_us);
    struct run_list runs = {0};
    bool has_memory = time_us.start >= time_us.end || find_runs(layer, device, &runs);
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
