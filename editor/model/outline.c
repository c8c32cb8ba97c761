#include "editor/model/outline.h"

#include "engine/show/patterns.h"

enum { MAX_ROWS = 8 };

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

static bool arrange(struct lane *lane, const struct track *track, struct arena *arena)
{
    lane->cues.items = arena_new(arena, track->written.count, sizeof(struct lane_cue));
    lane->cues.count = track->written.count;
    lane->rows = 1;
    if (!lane->cues.items) {
        return false;
    }
    for (size_t i = 0; i < lane->cues.count; i++) {
        lane->cues.items[i].cue = &track->written.items[i];
        lane->has_curves |= track->written.items[i].curves.count > 0;
    }
    array_sort(lane->cues.items, lane->cues.count, sizeof(struct lane_cue), compare_starts);
    int64_t free_from_us[MAX_ROWS] = {0};
    for (struct lane_cue *entry = lane->cues.items; entry < lane->cues.items + lane->cues.count;
         entry++) {
        /* Rounding can make neighbours in beats overlap by a microsecond. */
        while (entry->row < MAX_ROWS - 1 && free_from_us[entry->row] > entry->cue->start_us + 2) {
            entry->row++;
        }
        free_from_us[entry->row] = cue_end_us(entry->cue);
        lane->rows = MAX(lane->rows, entry->row + 1);
    }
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
