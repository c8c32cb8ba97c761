#include "editor/model/outline.h"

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
    *lane = (struct lane){
        {arena_new(arena, track->written.count, sizeof(struct lane_cue)), track->written.count}, 1};
    if (!lane->cues.items) {
        return false;
    }
    for (size_t i = 0; i < lane->cues.count; i++) {
        lane->cues.items[i].cue = &track->written.items[i];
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
    bool built = lanes != NULL;
    for (size_t i = 0; built && i < show->tracks.count; i++) {
        built = arrange(&lanes[i], &show->tracks.items[i], &show->arena);
    }
    show_free(built ? outline->show : show);
    if (built) {
        *outline = (struct outline){show, lanes, problems.errors == 0, document->revision};
    }
    problems_free(&problems);
    return built;
}

void outline_free(struct outline *outline)
{
    show_free(outline->show);
    *outline = (struct outline){0};
}
