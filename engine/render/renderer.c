#include "engine/render/renderer.h"

#include <string.h>

#include "engine/render/envelope.h"

static struct interval time_range(const struct frame_times *frames)
{
    return (struct interval){(int64_t)frames->time_us[0],
                             (int64_t)frames->time_us[frames->count - 1] + 1};
}

static void repeat_first_pixel(struct sample_block *block, enum paint paint,
                               const struct canvas_region *region)
{
    size_t count = (size_t)region->pixel_count * region->frame_count;
    block_repeat_colors(block, region->frame_count, count);
    if (paint != PAINT_OPAQUE) {
        samples_repeat(block->opacity, region->frame_count, count);
    }
}

static void render_cue(struct renderer *renderer, const struct show *show,
                       const struct run_search *search, const struct cue *cue,
                       const struct frame_times *times, size_t first_frame, struct canvas *canvas)
{
    size_t first = frame_times_before(times, cue_begin_us(cue));
    size_t end = frame_times_before(times, MIN(cue_end_us(cue), show->duration_us));
    if (first >= end) {
        return;
    }
    const struct effect *effect = effect_of(cue);
    const struct track *track = search->run->track;
    const struct pixel_run *pixels = &search->part;
    struct canvas_region region = {pixels->first, pixels->step, pixels->count, first_frame + first,
                                   end - first};
    struct effect_context context = {
        .show = show_context_of(show),
        .target = track->target,
        .cue = cue,
        .fields = cue->type.fields,
        .pixels = *pixels,
        .time_us = times->time_us + first,
        .frame_count = end - first,
        .hold = cue == renderer->held_cue ? renderer->hold : HOLD_NONE,
        .mark_cursors = &renderer->mark_cursors,
        .recording_cache = &renderer->recording_cache,
    };
    context.pixels.count = effect->same_for_all_pixels ? 1 : pixels->count;
    context.count = (size_t)context.pixels.count * context.frame_count;
    enum paint paint = effect_paint(&context, &renderer->block);
    if (paint == PAINT_NOTHING) {
        return;
    }
    paint = envelope_apply(&context, paint, &renderer->block);
    if (context.pixels.count < pixels->count) {
        repeat_first_pixel(&renderer->block, paint, &region);
    }
    canvas_blend(canvas, &region, &renderer->block, paint, (enum blend)track->blend);
}

void render_show_at(struct renderer *renderer, const struct timeline *timeline,
                    const struct fixture *fixture, const struct frame_times *times,
                    size_t first_frame, struct canvas *canvas)
{
    struct interval time_us = time_range(times);
    struct run_search search = {
        .fixture = &timeline->fixtures[fixture->index],
        .pixels = {canvas->first_pixel, canvas->first_pixel + canvas->pixel_count}};
    while (run_search_next(&search)) {
        for (const struct cue *cue = NULL; (cue = track_run_next_cue(search.run, cue, time_us));) {
            render_cue(renderer, timeline->show, &search, cue, times, first_frame, canvas);
        }
    }
}

void render_show(struct renderer *renderer, const struct timeline *timeline,
                 const struct fixture *fixture, struct canvas *canvas)
{
    render_show_at(renderer, timeline, fixture, canvas->frames, 0, canvas);
}

bool render_is_uniform(const struct timeline *timeline, const struct fixture *fixture,
                       struct interval pixels, const struct frame_times *frames)
{
    struct interval time_us = time_range(frames);
    struct run_search search = {.fixture = &timeline->fixtures[fixture->index], .pixels = pixels};
    while (run_search_next(&search)) {
        for (const struct cue *cue = NULL; (cue = track_run_next_cue(search.run, cue, time_us));) {
            if (!effect_of(cue)->same_for_all_pixels ||
                search.part.count < pixels.end - pixels.start) {
                return false;
            }
        }
    }
    return true;
}

bool renderer_check(const struct renderer *renderer, struct error *error)
{
    return !renderer->recording_cache.failed ||
           FAIL(error, "cannot read a recording from its temporary file (see TMPDIR): %s",
                renderer->recording_cache.error.message);
}
