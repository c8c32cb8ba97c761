#include "engine/show/patterns.h"

#include "engine/effects/effect.h"

/* Each track is walked twice: to count its cues, so that a huge count costs no memory, and to
 * fill. */
struct placer {
    const struct tempo *tempo;
    struct names patterns;
    struct problems *problems;
    size_t budget; /* of steps: cues and repeats */

    struct cue *cues;     /* NULL while counting */
    struct cue *placings; /* of patterns within patterns; the same */
    size_t cue_count, placing_count;
};

static const char *pattern_name(const struct cue *cue)
{
    return effect_of(cue) && effect_of(cue)->pattern ? effect_of(cue)->pattern(cue) : NULL;
}

static bool spend(struct placer *placer, const struct cue *cue)
{
    if (placer->cues || placer->budget-- > 0) {
        return true;
    }
    while (cue->placed_by) {
        cue = cue->placed_by;
    }
    problems_error(placer->problems, cue->node,
                   "with this, patterns come to more than %s cues; repeat them less, or use an "
                   "effect with a \"period\"",
                   format_count(MAX_PLACED_CUES).text);
    return false;
}

static bool place(struct placer *placer, const struct cue *cue, int depth);

static bool place_repeat(struct placer *placer, const struct pattern *pattern,
                         const struct cue *placing, int64_t start_us, int depth)
{
    bool placed = spend(placer, placing);
    for (size_t i = 0; placed && i < pattern->cues.count; i++) {
        struct cue cue = pattern->cues.items[i];
        cue.placed_by = placing;
        cue.start_us = tempo_after(placer->tempo, start_us, cue.offset, 1);
        cue.length.us = tempo_after(placer->tempo, cue.start_us, cue.length, 1) - cue.start_us;
        cue.cut_us = MAX(0, cue_end_us(&cue) - cue_end_us(placing));
        placed = spend(placer, placing);
        if (placed && cue.start_us < cue_end_us(placing)) {
            bool is_kept = placer->cues && pattern_name(&cue);
            placer->placing_count += pattern_name(&cue) != NULL;
            if (is_kept) {
                placer->placings[placer->placing_count - 1] = cue;
            }
            placed = place(placer, is_kept ? &placer->placings[placer->placing_count - 1] : &cue,
                           depth + 1);
        }
    }
    return placed;
}

static bool place(struct placer *placer, const struct cue *cue, int depth)
{
    const char *name = pattern_name(cue);
    if (!name) {
        if (placer->cues) {
            placer->cues[placer->cue_count] = *cue;
        }
        placer->cue_count++;
        return true;
    }
    if (depth == DEEPEST_PATTERN) {
        problems_error(placer->problems, node_place(cue->node, "name"),
                       "pattern \"%s\" contains itself, or lies more than %d deep; remove this cue",
                       name, depth);
        return false;
    }
    const struct pattern *pattern = names_find(&placer->patterns, name);
    int64_t start_us = cue->start_us;
    for (int repeat = 1; start_us < cue_end_us(cue); repeat++) {
        if (!place_repeat(placer, pattern, cue, start_us, depth)) {
            return false;
        }
        start_us = tempo_after(placer->tempo, cue->start_us, pattern->length, repeat);
    }
    return true;
}

static bool place_all(struct placer *placer, const struct track *track)
{
    placer->cue_count = placer->placing_count = 0;
    bool placed = true;
    for (size_t i = 0; placed && i < track->written.count; i++) {
        placed = place(placer, &track->written.items[i], 0);
    }
    return placed;
}

static bool place_track(struct placer *placer, struct track *track, struct binder *binder)
{
    placer->cues = placer->placings = NULL;
    if (!place_all(placer, track)) {
        return false;
    }
    placer->cues = binder_new(binder, placer->cue_count, sizeof(struct cue));
    placer->placings = binder_new(binder, placer->placing_count, sizeof(struct cue));
    if (!placer->cues || !placer->placings || !place_all(placer, track)) {
        return false;
    }
    track->cues.items = placer->cues;
    track->cues.count = placer->cue_count;
    return true;
}

/* Returns whether any of the cues places a pattern. */
static bool check_names(const struct placer *placer, const struct cue *cues, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        const char *name = pattern_name(&cues[i]);
        any |= name != NULL;
        if (name && !names_find(&placer->patterns, name)) {
            struct spelling nearest = names_nearest(&placer->patterns, name);
            problems_error(placer->problems, node_place(cues[i].node, "name"),
                           "no pattern named \"%s\"%s", name,
                           spelling_hint(&nearest, "add it to \"patterns\"").text);
        }
    }
    return any;
}

static void name_patterns(struct placer *placer, const struct show *show)
{
    for (size_t i = 0; i < show->patterns.count; i++) {
        struct pattern *pattern = &show->patterns.items[i];
        if (pattern->name && names_find(&placer->patterns, pattern->name)) {
            problems_error(placer->problems, node_place(pattern->node, "name"),
                           "the name \"%s\" is taken; choose another", pattern->name);
        } else if (pattern->name && !names_add(&placer->patterns, pattern->name, pattern)) {
            problems_no_memory(placer->problems);
        }
    }
    for (size_t i = 0; i < show->patterns.count; i++) {
        check_names(placer, show->patterns.items[i].cues.items, show->patterns.items[i].cues.count);
    }
}

void show_place_patterns(struct show *show, struct binder *binder)
{
    struct placer placer = {
        .tempo = &show->time_base.tempo, .problems = binder->problems, .budget = MAX_PLACED_CUES};
    name_patterns(&placer, show);
    for (size_t i = 0; i < show->tracks.count; i++) {
        struct track *track = &show->tracks.items[i];
        track->cues.items = track->written.items;
        track->cues.count = track->written.count;
        if (check_names(&placer, track->written.items, track->written.count) &&
            binder->problems->errors == 0) {
            place_track(&placer, track, binder);
        }
    }
    names_free(&placer.patterns);
}
