#include "formats/export/level_rows.h"

enum { MAX_HELD_LEVELS = 1 << 22 };

bool level_rows_init(struct level_rows *rows, const struct show *show)
{
    *rows =
        (struct level_rows){.first_columns = array_new(show->rig.fixtures.count, sizeof(size_t)),
                            .first_frame = INT64_MAX};
    if (!timeline_init(&rows->timeline, show) || !rows->first_columns) {
        return false;
    }
    for (size_t i = 0; i < show->rig.fixtures.count; i++) {
        rows->first_columns[i] = rows->width;
        rows->width += show->rig.fixtures.items[i].target.channel_count;
    }
    rows->frames = MAX(1, MIN(SAMPLE_BLOCK_FRAMES, MAX_HELD_LEVELS / (rows->width + 1)));
    rows->sampler = sampler_new(&rows->timeline);
    rows->duties = array_new(rows->frames * CHIP_MAX_CHANNELS, sizeof(float));
    rows->levels = array_new(rows->frames * rows->width, sizeof(float));
    return rows->sampler && rows->duties && rows->levels;
}

void level_rows_free(struct level_rows *rows)
{
    sampler_free(rows->sampler);
    timeline_free(&rows->timeline);
    free(rows->first_columns);
    free(rows->duties);
    free(rows->levels);
}

static void take_span(struct level_rows *rows, const struct patch_span *span)
{
    for (size_t frame = 0; frame < rows->frames; frame++) {
        const float *duties =
            &rows->duties[frame * span->device->chip->channels + span->device_channel];
        float *levels = &rows->levels[frame * rows->width + span->fixture->first_channel +
                                      span->fixture_channel];
        for (size_t i = 0; i < span->count; i++) {
            levels[i] = powf(duties[i], (float)(1 / span->fixture->gamma));
        }
    }
}

const float *level_rows_at(struct level_rows *rows, int64_t frame)
{
    const struct rig *rig = &rows->timeline.show->rig;
    if (frame < rows->first_frame || frame - rows->first_frame >= (int64_t)rows->frames) {
        rows->first_frame = frame;
        for (const struct device *device = rig->devices.items;
             device && device < rig->devices.items + rig->devices.count; device++) {
            sampler_run(rows->sampler,
                        &(struct sample_request){
                            .device = device, .first_frame = frame, .count = rows->frames},
                        rows->duties, device->chip->channels);
            for (size_t i = 0; i < device->spans.count; i++) {
                take_span(rows, &device->spans.items[i]);
            }
        }
    }
    return &rows->levels[(size_t)(frame - rows->first_frame) * rows->width];
}
