#include "formats/export/level_rows.h"

enum { MAX_BATCH_FRAMES = 32, MAX_BATCH_LEVELS = 1 << 21 };

bool level_rows_init(struct level_rows *rows, const struct show *show)
{
    size_t width = show->rig.fixture_channel_count;
    *rows = (struct level_rows){.width = width,
                                .first_frame = INT64_MAX,
                                .frame_count =
                                    MAX(1, MIN(MAX_BATCH_FRAMES, MAX_BATCH_LEVELS / (width + 1)))};
    rows->renderer = calloc(1, sizeof *rows->renderer);
    rows->levels = array_new(rows->frame_count * width, sizeof *rows->levels);
    return timeline_init(&rows->timeline, show) && rows->renderer && rows->levels;
}

void level_rows_free(struct level_rows *rows)
{
    timeline_free(&rows->timeline);
    free(rows->renderer);
    free(rows->levels);
}

static void render_fixture(struct level_rows *rows, const struct fixture *fixture,
                           const struct frame_times *frames)
{
    struct channel_rows columns = {0, fixture->target.channel_count,
                                   rows->levels + fixture->first_channel, rows->width};
    struct canvas canvas;
    struct channel_block levels;
    for (int pixel = 0; pixel < fixture->count; pixel += canvas.pixel_count) {
        canvas_start(&canvas, fixture, pixel, fixture->count, frames);
        render_show(rows->renderer, &rows->timeline, fixture, &canvas);
        patch_levels(&canvas, rows->timeline.fixtures[fixture->index].gamma, &levels);
        patch_store(&canvas, &levels, &columns);
    }
}

const float *level_rows_at(struct level_rows *rows, int64_t frame)
{
    const struct show *show = rows->timeline.show;
    if (frame < rows->first_frame || frame - rows->first_frame >= (int64_t)rows->frame_count) {
        struct frame_times frames;
        frame_times_init(&frames, show->rate, frame, rows->frame_count);
        rows->first_frame = frame;
        for (size_t i = 0; i < show->rig.fixtures.count; i++) {
            render_fixture(rows, &show->rig.fixtures.items[i], &frames);
        }
    }
    return &rows->levels[(size_t)(frame - rows->first_frame) * rows->width];
}
