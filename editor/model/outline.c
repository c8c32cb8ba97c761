#include "editor/model/outline.h"

#include "engine/show/bitmaps.h"
#include "engine/show/patterns.h"

enum { MAX_ROWS = 8, MAX_STACKED_CUES = 128 };

static bool skip_recording(const char *path, struct recording_part part,
                           struct recording *recording, struct error *error)
{
    (void)path, (void)part, (void)error;
    recording->channels_in_file = SIZE_MAX;
    return true;
}

static int compare_starts(const void *left, const void *right)
{
    const struct cue *a = ((const struct lane_cue *)left)->cue;
    const struct cue *b = ((const struct lane_cue *)right)->cue;
    return a->start_us != b->start_us ? COMPARE(a->start_us, b->start_us) : COMPARE(a, b);
}

static int compare_stacking(const void *left, const void *right)
{
    return COMPARE(((const struct lane_cue *)left)->cue, ((const struct lane_cue *)right)->cue);
}

/* Rounding can make neighbours in beats overlap by a microsecond. */
static bool starts_before(const struct cue *cue, int64_t time_us)
{
    return cue->start_us + 2 < time_us;
}

/* Puts each cue in the row below those that it covers. */
static void stack_in_order(struct lane_cue *cues, size_t count)
{
    array_sort(cues, count, sizeof *cues, compare_stacking);
    for (size_t i = 1; i < count; i++) {
        for (size_t under = 0; under < i; under++) {
            if (starts_before(cues[i].cue, cue_end_us(cues[under].cue)) &&
                starts_before(cues[under].cue, cue_end_us(cues[i].cue))) {
                cues[i].row = MIN(MAX_ROWS - 1, MAX(cues[i].row, cues[under].row + 1));
            }
        }
    }
    array_sort(cues, count, sizeof *cues, compare_starts);
}

/* Puts each cue in the first free row. */
static void pack(struct lane_cue *cues, size_t count)
{
    int64_t free_from_us[MAX_ROWS] = {0};
    for (struct lane_cue *entry = cues; entry < cues + count; entry++) {
        for (entry->row = 0;
             entry->row < MAX_ROWS - 1 && starts_before(entry->cue, free_from_us[entry->row]);) {
            entry->row++;
        }
        free_from_us[entry->row] = cue_end_us(entry->cue);
    }
}

static int count_rows(const struct lane_cue *cues, size_t count)
{
    int rows = 1;
    for (size_t i = 0; i < count; i++) {
        rows = MAX(rows, cues[i].row + 1);
    }
    return rows;
}

/* The rows show the order of the cues, unless a long chain of overlaps would need too many. */
static void assign_rows(struct lane_cue *cues, size_t count)
{
    if (count <= MAX_STACKED_CUES) {
        stack_in_order(cues, count);
    }
    if (count > MAX_STACKED_CUES || count_rows(cues, count) > MAX_ROWS / 2) {
        pack(cues, count);
    }
}

static bool arrange(struct lane *lane, const struct track *track, struct arena *arena)
{
    lane->cues.items = arena_new(arena, track->written.count, sizeof(struct lane_cue));
    lane->cues.count = track->written.count;
    if (!lane->cues.items) {
        return false;
    }
    for (size_t i = 0; i < lane->cues.count; i++) {
        lane->cues.items[i].cue = &track->written.items[i];
        lane->has_curves |= track->written.items[i].curves.count > 0;
    }
    array_sort(lane->cues.items, lane->cues.count, sizeof(struct lane_cue), compare_starts);
    for (size_t first = 0, end; first < lane->cues.count; first = end) {
        int64_t end_us = cue_end_us(lane->cues.items[first].cue);
        for (end = first + 1;
             end < lane->cues.count && starts_before(lane->cues.items[end].cue, end_us); end++) {
            end_us = MAX(end_us, cue_end_us(lane->cues.items[end].cue));
        }
        assign_rows(lane->cues.items + first, end - first);
    }
    lane->rows = count_rows(lane->cues.items, lane->cues.count);
    return true;
}

const struct cue *outline_find_cue(const struct outline *outline, const struct node *node,
                                   size_t *track)
{
    for (*track = 0; node && *track < outline->show->tracks.count; ++*track) {
        const struct track *owner = &outline->show->tracks.items[*track];
        for (size_t i = 0; i < owner->written.count; i++) {
            if (owner->written.items[i].node == node) {
                return &owner->written.items[i];
            }
        }
    }
    return NULL;
}

/* Returns the track's cue that is `placer`, or that plays another part of its pattern with it. */
static const struct cue *find_partner(const struct track *track, const struct cue *placer)
{
    for (size_t i = 0; i < track->written.count; i++) {
        if (pattern_cues_are_partners(placer, &track->written.items[i])) {
            return &track->written.items[i];
        }
    }
    return NULL;
}

static bool fill_with_part(struct show *show, struct track *track, const struct cue *placer,
                           const struct pattern *pattern)
{
    struct cue *cues = arena_new(&show->arena, placer ? pattern->cues.count : 0, sizeof *cues);
    track->written.items = cues;
    track->written.count = 0;
    for (size_t i = 0; cues && placer && i < pattern->cues.count; i++) {
        if (pattern_cue_plays(placer, &pattern->cues.items[i])) {
            struct cue *cue = &cues[track->written.count++];
            *cue = pattern_place_cue(placer, &pattern->cues.items[i], &show->time_base.tempo,
                                     placer->origin_us);
            cue->hidden_us = cue->cut_us = 0;
            cue->placed_by = NULL;
        }
    }
    return cues != NULL;
}

static bool show_open_pattern(struct outline *outline)
{
    struct show *show = outline->show;
    size_t index;
    const struct cue *placer = outline_find_cue(outline, outline->open.placer, &index);
    const struct pattern *pattern = placer ? show_pattern_of(show, placer) : NULL;
    if (!pattern) {
        outline->open = (struct open_pattern){0};
        return true;
    }
    outline->open = (struct open_pattern){
        placer->node, pattern->node, placer->origin_us,
        tempo_after(&show->time_base.tempo, placer->origin_us, pattern->length, 1)};
    struct names shown = {0}; /* a part that several tracks play is shown once */
    bool ok = true;
    for (size_t i = 0; ok && i < show->tracks.count; i++) {
        const struct cue *partner = find_partner(&show->tracks.items[i], placer);
        const char *part = partner ? text_or_empty(pattern_part_of(partner)) : NULL;
        outline->lanes[i].part = part && !names_find(&shown, part) ? part : NULL;
        ok = (!outline->lanes[i].part || names_add(&shown, part, show)) &&
             fill_with_part(show, &show->tracks.items[i], outline->lanes[i].part ? partner : NULL,
                            pattern);
    }
    names_free(&shown);
    return ok;
}

void outline_open_pattern(struct outline *outline, const struct node *placer)
{
    outline->open.placer = placer;
    outline->revision = UINT64_MAX;
}

bool outline_update(struct outline *outline, const struct document *document)
{
    if (outline->show && outline->revision == document->revision) {
        return true;
    }
    struct problems problems = {0};
    struct show *show =
        show_build_anyway(&(struct arena){0}, document->root,
                          &(struct show_readers){.recording = skip_recording}, &problems);
    struct lane *lanes = show ? arena_new(&show->arena, show->tracks.count, sizeof *lanes) : NULL;
    struct outline next = {
        show, lanes, {.placer = outline->open.placer}, problems.errors == 0, document->revision};
    bool built = lanes && show_open_pattern(&next);
    for (size_t i = 0; built && i < show->tracks.count; i++) {
        built = arrange(&lanes[i], &show->tracks.items[i], &show->arena);
    }
    show_free(built ? outline->show : show);
    if (built) {
        *outline = next;
    }
    problems_free(&problems);
    return built;
}

void outline_free(struct outline *outline)
{
    show_free(outline->show);
    *outline = (struct outline){0};
}

struct show *outline_build_rig(const struct node *rig)
{
    struct problems problems = {0};
    struct show *show =
        show_build_anyway(&(struct arena){0}, rig, &(struct show_readers){0}, &problems);
    problems_free(&problems);
    return show;
}

void outline_reuse_bitmaps(struct outline *outline, const struct show *built)
{
    struct problems problems = {0}; /* the build reports them */
    show_read_bitmaps(outline->show, &(struct show_readers){.previous = built},
                      &(struct binder){.arena = &outline->show->arena, .problems = &problems});
    problems_free(&problems);
}
