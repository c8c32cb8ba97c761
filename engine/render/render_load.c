#include "engine/render/render_load.h"

struct change {
    int64_t time_us;
    int64_t pixels; /* negative where a cue ends */
};

static int compare_changes(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    return a->time_us != b->time_us ? COMPARE(a->time_us, b->time_us)
                                    : COMPARE(a->pixels, b->pixels);
}

bool render_peak_load(const struct show *show, double *samples_per_s)
{
    ARRAY_OF(struct change) changes = {0};
    bool has_memory = true;
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        int64_t pixels = (int64_t)track->target->pixel_count;
        for (size_t j = 0; has_memory && !track->is_silenced && j < track->cues.count; j++) {
            const struct cue *cue = &track->cues.items[j];
            has_memory = ARRAY_PUSH(&changes, ((struct change){cue_begin_us(cue), pixels})) &&
                         ARRAY_PUSH(&changes, ((struct change){cue_end_us(cue), -pixels}));
        }
    }
    array_sort(changes.items, changes.count, sizeof *changes.items, compare_changes);
    int64_t pixels = 0;
    int64_t peak = 0;
    for (size_t i = 0; i < changes.count; i++) {
        pixels += changes.items[i].pixels;
        peak = MAX(peak, pixels);
    }
    free(changes.items);
    *samples_per_s = (double)peak * show->fps;
    return has_memory;
}
