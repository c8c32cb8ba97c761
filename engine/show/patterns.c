#include "engine/show/patterns.h"

#include "engine/effects/effect.h"
#include <string.h>

/*
 * Each track is walked twice: first to count its cues, so that a huge count is rejected before any
 * memory is allocated, and then to store them.
 */
struct expander {
    const struct tempo *tempo;
    struct names patterns;
    struct problems *problems;
    size_t budget; /* the cues and repeats that may still be expanded */

    struct cue *cues;   /* NULL while counting */
    struct cue *nested; /* nested pattern cues; NULL while counting */
    size_t cue_count, nested_count;
};

const char *pattern_name_of(const struct cue *cue)
{
    const char *part;
    return effect_of(cue) && effect_of(cue)->pattern ? effect_of(cue)->pattern(cue, &part) : NULL;
}

const char *pattern_part_of(const struct cue *cue)
{
    const char *part = NULL;
    if (pattern_name_of(cue)) {
        effect_of(cue)->pattern(cue, &part);
    }
    return part;
}

const struct pattern *show_pattern_of(const struct show *show, const struct cue *cue)
{
    const char *name = pattern_name_of(cue);
    for (size_t i = 0; name && i < show->patterns.count; i++) {
        if (strcmp(text_or_empty(show->patterns.items[i].name), name) == 0) {
            return &show->patterns.items[i];
        }
    }
    return NULL;
}

bool pattern_cues_are_partners(const struct cue *a, const struct cue *b)
{
    return a == b || (a->start_us == b->start_us && pattern_part_of(a) && pattern_part_of(b) &&
                      strcmp(pattern_name_of(a), pattern_name_of(b)) == 0);
}

bool pattern_cue_plays(const struct cue *placer, const struct cue *cue)
{
    const char *part = pattern_part_of(placer);
    return !part || strcmp(part, text_or_empty(cue->part)) == 0;
}

struct cue pattern_place_cue(const struct cue *placer, const struct cue *written,
                             const struct tempo *tempo, int64_t repeat_us)
{
    struct cue cue = *written;
    int64_t start_us = tempo_after(tempo, repeat_us, cue.offset, 1);
    cue.length.us = tempo_after(tempo, start_us, cue.length, 1) - start_us;
    cue_place(&cue, tempo, start_us);
    cue.placed_by = placer;
    cue.hidden_us = MAX(0, cue_begin_us(placer) - start_us);
    cue.cut_us = MAX(0, cue_end_us(&cue) - cue_end_us(placer));
    return cue;
}

static bool charge_budget(struct expander *expander, const struct cue *cue)
{
    if (expander->cues || expander->budget-- > 0) {
        return true;
    }
    while (cue->placed_by) {
        cue = cue->placed_by;
    }
    problems_error(
        expander->problems, cue->node,
        "with this cue, the patterns expand to more than %s cues; use fewer repeats, or use an "
        "effect with a \"period\"",
        format_count(MAX_EXPANDED_CUES).text);
    return false;
}

bool pattern_cue_shows(const struct cue *cue)
{
    return cue->start_us < cue_end_us(cue->placed_by) &&
           (cue->hidden_us == 0 || cue->hidden_us < cue->length.us) &&
           pattern_cue_plays(cue->placed_by, cue);
}

static bool expand_cue(struct expander *expander, const struct cue *cue, int depth);

static bool expand_repeat(struct expander *expander, const struct pattern *pattern,
                          const struct cue *parent, int64_t start_us, int depth)
{
    bool expanded = charge_budget(expander, parent);
    for (size_t i = 0; expanded && i < pattern->cues.count; i++) {
        struct cue cue =
            pattern_place_cue(parent, &pattern->cues.items[i], expander->tempo, start_us);
        expanded = charge_budget(expander, parent);
        if (expanded && pattern_cue_shows(&cue)) {
            bool is_kept = expander->cues && pattern_name_of(&cue);
            expander->nested_count += pattern_name_of(&cue) != NULL;
            if (is_kept) {
                expander->nested[expander->nested_count - 1] = cue;
            }
            expanded =
                expand_cue(expander, is_kept ? &expander->nested[expander->nested_count - 1] : &cue,
                           depth + 1);
        }
    }
    return expanded;
}

static bool expand_cue(struct expander *expander, const struct cue *cue, int depth)
{
    const char *name = pattern_name_of(cue);
    if (!name) {
        if (expander->cues) {
            expander->cues[expander->cue_count] = *cue;
        }
        expander->cue_count++;
        return true;
    }
    if (depth == MAX_PATTERN_DEPTH) {
        problems_error(
            expander->problems, node_place(cue->node, "name"),
            "pattern \"%s\" contains itself, or is nested more than %d deep; remove this cue", name,
            depth);
        return false;
    }
    const struct pattern *pattern = names_find(&expander->patterns, name);
    int64_t start_us = cue->origin_us;
    for (int repeat = 1; start_us < cue_end_us(cue); repeat++) {
        if (!expand_repeat(expander, pattern, cue, start_us, depth)) {
            return false;
        }
        start_us = tempo_after(expander->tempo, cue->origin_us, pattern->length, repeat);
    }
    return true;
}

static bool expand_all(struct expander *expander, const struct track *track)
{
    expander->cue_count = expander->nested_count = 0;
    bool expanded = true;
    for (size_t i = 0; expanded && i < track->written.count; i++) {
        expanded = expand_cue(expander, &track->written.items[i], 0);
    }
    return expanded;
}

static bool expand_track(struct expander *expander, struct track *track, struct binder *binder)
{
    expander->cues = expander->nested = NULL;
    if (!expand_all(expander, track)) {
        return false;
    }
    expander->cues = binder_new(binder, expander->cue_count, sizeof(struct cue));
    expander->nested = binder_new(binder, expander->nested_count, sizeof(struct cue));
    if (!expander->cues || !expander->nested || !expand_all(expander, track)) {
        return false;
    }
    track->cues.items = expander->cues;
    track->cues.count = expander->cue_count;
    return true;
}

/* Returns whether any of the cues places a pattern. */
static bool check_names(const struct expander *expander, const struct cue *cues, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        const char *name = pattern_name_of(&cues[i]);
        any |= name != NULL;
        if (name && !names_find(&expander->patterns, name)) {
            struct spelling nearest = names_nearest(&expander->patterns, name);
            problems_error(expander->problems, node_place(cues[i].node, "name"),
                           "no pattern named \"%s\"%s", name,
                           spelling_hint(&nearest, "add it to \"patterns\"").text);
        }
    }
    return any;
}

static void register_patterns(struct expander *expander, const struct show *show)
{
    for (size_t i = 0; i < show->patterns.count; i++) {
        struct pattern *pattern = &show->patterns.items[i];
        if (pattern->name && names_find(&expander->patterns, pattern->name)) {
            problems_error(expander->problems, node_place(pattern->node, "name"),
                           "the name \"%s\" is taken; choose another", pattern->name);
        } else if (pattern->name && !names_add(&expander->patterns, pattern->name, pattern)) {
            problems_no_memory(expander->problems);
        }
    }
    for (size_t i = 0; i < show->patterns.count; i++) {
        check_names(expander, show->patterns.items[i].cues.items,
                    show->patterns.items[i].cues.count);
    }
}

void show_expand_patterns(struct show *show, struct binder *binder)
{
    struct expander expander = {
        .tempo = &show->time_base.tempo, .problems = binder->problems, .budget = MAX_EXPANDED_CUES};
    register_patterns(&expander, show);
    for (size_t i = 0; i < show->tracks.count; i++) {
        struct track *track = &show->tracks.items[i];
        track->cues.items = track->written.items;
        track->cues.count = track->written.count;
        if (check_names(&expander, track->written.items, track->written.count) &&
            binder->problems->errors == 0) {
            expand_track(&expander, track, binder);
        }
    }
    names_free(&expander.patterns);
}
