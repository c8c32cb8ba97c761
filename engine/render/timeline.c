#include "engine/render/timeline.h"

#include "engine/rig/target.h"

static struct interval cue_interval(const void *cues, size_t index)
{
    const struct cue *cue = (const struct cue *)cues + index;
    return (struct interval){cue_begin_us(cue), cue_end_us(cue)};
}

static struct interval run_interval(const void *runs, size_t index)
{
    const struct pixel_run *run = ((const struct track_run *)runs)[index].pixels;
    int last = run_pixel(run, run->count - 1);
    return (struct interval){MIN(run->first, last), MAX(run->first, last) + 1};
}

static bool allocate_runs(struct timeline *timeline)
{
    const struct show *show = timeline->show;
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct target *target = show->tracks.items[i].target;
        for (size_t j = 0; j < target->runs.count; j++) {
            timeline->fixtures[target->runs.items[j].fixture->index].runs.count++;
        }
    }
    for (size_t i = 0; i < show->rig.fixtures.count; i++) {
        struct fixture_timeline *fixture = &timeline->fixtures[i];
        fixture->runs.items =
            arena_new(&timeline->arena, fixture->runs.count, sizeof(struct track_run));
        fixture->runs.count = 0;
        if (!fixture->runs.items) {
            return false;
        }
    }
    return true;
}

static bool add_track(struct timeline *timeline, const struct track *track)
{
    struct interval_index *cues = arena_new(&timeline->arena, 1, sizeof *cues);
    if (!cues || !interval_index_init(cues, track->cues.items, track->cues.count, cue_interval,
                                      &timeline->arena)) {
        return false;
    }
    for (size_t i = 0; i < track->target->runs.count; i++) {
        const struct pixel_run *pixels = &track->target->runs.items[i];
        struct fixture_timeline *fixture = &timeline->fixtures[pixels->fixture->index];
        fixture->runs.items[fixture->runs.count++] = (struct track_run){track, cues, pixels};
    }
    return true;
}

/* Fixtures with the same gamma share a table. */
static const struct gamma_table *find_gamma_table(struct timeline *timeline, size_t fixture)
{
    double gamma = timeline->show->rig.fixtures.items[fixture].gamma;
    for (size_t earlier = fixture; earlier-- > 0;) {
        if (timeline->fixtures[earlier].gamma->gamma == gamma) {
            return timeline->fixtures[earlier].gamma;
        }
    }
    struct gamma_table *table = arena_new(&timeline->arena, 1, sizeof *table);
    if (table) {
        gamma_table_init(table, gamma);
    }
    return table;
}

bool timeline_init(struct timeline *timeline, const struct show *show)
{
    *timeline = (struct timeline){.show = show};
    timeline->fixtures =
        arena_new(&timeline->arena, show->rig.fixtures.count, sizeof *timeline->fixtures);
    bool ready = timeline->fixtures && allocate_runs(timeline);
    for (size_t i = 0; ready && i < show->tracks.count; i++) {
        ready = show->tracks.items[i].is_silenced || add_track(timeline, &show->tracks.items[i]);
    }
    for (size_t i = 0; ready && i < show->rig.fixtures.count; i++) {
        struct fixture_timeline *fixture = &timeline->fixtures[i];
        fixture->gamma = find_gamma_table(timeline, i);
        ready = fixture->gamma &&
                interval_index_init(&fixture->by_pixel, fixture->runs.items, fixture->runs.count,
                                    run_interval, &timeline->arena);
    }
    return ready;
}

void timeline_free(struct timeline *timeline)
{
    arena_free(&timeline->arena);
}

struct timeline *timeline_new(struct show *show)
{
    struct timeline *timeline = malloc(sizeof *timeline);
    if (!timeline) {
        return NULL;
    }
    bool is_ready = timeline_init(timeline, show_retain(show));
    timeline->references = 1;
    if (!is_ready) {
        timeline_release(timeline);
        return NULL;
    }
    return timeline;
}

struct timeline *timeline_retain(struct timeline *timeline)
{
    timeline->references++;
    return timeline;
}

void timeline_release(struct timeline *timeline)
{
    if (timeline && --timeline->references == 0) {
        timeline_free(timeline);
        show_free((struct show *)timeline->show);
        free(timeline);
    }
}

struct pixel_run pixel_run_clip(const struct pixel_run *run, struct interval pixels)
{
    int step = abs(run->step);
    /* The distances from the run's first pixel to both ends of the range, in its direction. */
    int near = (int)(run->step > 0 ? pixels.start - run->first : run->first - (pixels.end - 1));
    int far = near + (int)(pixels.end - 1 - pixels.start);
    int skipped = (MAX(0, near) + step - 1) / step;
    struct pixel_run part = *run;
    part.first = run_pixel(run, skipped);
    part.count = far < 0 ? 0 : MIN(run->count, far / step + 1) - skipped;
    part.target_pixel += (size_t)skipped;
    part.target_channel += (size_t)skipped * run->fixture->width;
    return part;
}

bool run_search_next(struct run_search *search)
{
    do {
        size_t found =
            interval_index_next(&search->fixture->by_pixel, search->next, search->pixels);
        if (found == NO_ITEM) {
            return false;
        }
        search->next = found + 1;
        search->run = &search->fixture->runs.items[found];
        search->part = pixel_run_clip(search->run->pixels, search->pixels);
    } while (search->part.count <= 0);
    return true;
}

const struct cue *track_run_next_cue(const struct track_run *run, const struct cue *previous,
                                     struct interval time_us)
{
    const struct cue *cues = run->track->cues.items;
    size_t found =
        interval_index_next(run->cues, previous ? (size_t)(previous - cues) + 1 : 0, time_us);
    return found == NO_ITEM ? NULL : &cues[found];
}
