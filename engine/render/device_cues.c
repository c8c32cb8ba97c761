#include "engine/render/device_cues.h"

static int compare_tracks(const void *left, const void *right)
{
    return COMPARE(*(const struct track *const *)left, *(const struct track *const *)right);
}

bool device_cues_visit(const struct timeline *timeline, const struct device *device,
                       cue_visitor *visit, void *context)
{
    ARRAY_OF(const struct track *) tracks = {0};
    bool going = true;
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct fixture_timeline *own =
            &timeline->fixtures[device->spans.items[i].fixture->index];
        for (size_t j = 0; going && j < own->runs.count; j++) {
            going = ARRAY_PUSH(&tracks, own->runs.items[j].track);
        }
    }
    array_sort(tracks.items, tracks.count, sizeof(void *), compare_tracks);
    for (size_t i = 0; i < tracks.count; i++) {
        const struct track *track = tracks.items[i];
        for (size_t j = 0;
             going && (i == 0 || track != tracks.items[i - 1]) && j < track->cues.count; j++) {
            going = visit(context, device, track, &track->cues.items[j]);
        }
    }
    free(tracks.items);
    return going;
}
