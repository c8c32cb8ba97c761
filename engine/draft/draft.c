#include "engine/draft/draft.h"

#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "engine/draft/look_patterns.h"
#include "engine/draft/part_tracks.h"
#include "engine/draft/trial.h"
#include "engine/show/show_nodes.h"

static bool has_text(const struct node *object, const char *key, const char *text)
{
    const struct node *field = node_find(object, key);
    return field && field->text && strcmp(field->text, text) == 0;
}

static struct node *first_item(const struct node *show, const char *key)
{
    const struct node *list = node_find(show, key);
    return list ? list->first_child : NULL;
}

bool draft_is_in(const struct node *show)
{
    const struct node *track = first_item(show, "tracks");
    while (track && !has_text(track, "folder", DRAFT_FOLDER)) {
        track = track->next;
    }
    return track != NULL;
}

/* Of all cues, only one that places a pattern has a "name". */
static bool places_pattern(const struct node *owner, const char *name)
{
    for (; owner; owner = owner->next) {
        for (const struct node *cue = first_item(owner, "cues"); cue; cue = cue->next) {
            if (has_text(cue, "name", name)) {
                return true;
            }
        }
    }
    return false;
}

/* Removes the draft's tracks, and the patterns that only they played. */
static void remove_draft(struct node *show)
{
    struct node removed = {.kind = NODE_LIST};
    for (struct node *track = first_item(show, "tracks"), *next; track; track = next) {
        next = track->next;
        if (has_text(track, "folder", DRAFT_FOLDER)) {
            node_detach(track);
            node_attach(&removed, NULL, track);
        }
    }
    for (struct node *pattern = first_item(show, "patterns"), *next; pattern; pattern = next) {
        next = pattern->next;
        const struct node *name = node_find(pattern, "name");
        if (name && name->text && places_pattern(removed.first_child, name->text) &&
            !places_pattern(first_item(show, "tracks"), name->text) &&
            !places_pattern(first_item(show, "patterns"), name->text)) {
            node_detach(pattern);
        }
    }
}

/* Replaces `*show` with a new build, which refers to the document's own nodes. */
static bool rebuild(const struct node *document, struct show **show, struct error *error)
{
    struct problems problems = {0};
    show_free(*show);
    *show = show_build(&(struct arena){0}, document, &(struct show_readers){0}, &problems);
    if (!*show) {
        error_set(error, "%s", problems_first_error(&problems, "out of memory"));
    }
    problems_free(&problems);
    return *show != NULL;
}

static bool check_inputs(const struct show *show, struct error *error)
{
    int64_t length_us;
    if (show->rig.fixtures.count == 0) {
        return FAIL(error, "%s: the rig has no fixtures; add some first", show->rig.node->file);
    }
    if (!show->audio.path) {
        return FAIL(error, "%s: the show has no audio; choose some first", show->node->file);
    }
    if (!structure_check_audio(show->audio.path, &length_us, error)) {
        return false;
    }
    const double max_s = MAX_DRAFT_SAMPLES / (double)show->rig.device_channel_count / show->fps;
    return (double)length_us / 1e6 <= max_s ||
           FAIL(error, "%s: a draft for %s channels can be at most %s long; use a shorter track",
                show->audio.path, format_count(show->rig.device_channel_count).text,
                format_time((int64_t)max_s * US_PER_SECOND).text);
}

/* Silence gets one calm section, so that there is still something to see and to edit. */
static bool cover_silence(const struct audio_features *features, struct sections *sections)
{
    const struct section all = {0, (int64_t)MAX(1, features->rows.count) * FEATURE_ROW_US,
                                .label = 0};
    sections->label_count = 1;
    return ARRAY_PUSH(&sections->list, all);
}

static bool name_patterns(struct draft_plan *plan)
{
    struct names taken = {0};
    bool is_listed = true;
    for (size_t i = 0; is_listed && i < plan->show->patterns.count; i++) {
        struct pattern *pattern = &plan->show->patterns.items[i];
        is_listed = names_add(&taken, pattern->name, pattern);
    }
    for (int label = 0; label < MAX_LABELS; label++) {
        plan->pattern_names[label] = names_unused(&taken, format_text("%c", 'A' + label).text);
    }
    names_free(&taken);
    return is_listed;
}

static bool choose_parts(struct node_builder *builder, struct node *document, struct show **show,
                         struct parts *parts, struct draft_result *result, struct error *error)
{
    if (!parts_choose(&(*show)->rig, parts)) {
        return FAIL_NO_MEMORY(error);
    }
    if (parts->count > 0) {
        return true;
    }
    result->has_new_groups = true;
    parts_add_groups(builder, &(*show)->rig, node_find(document, "rig"));
    return (!builder->failed || FAIL_NO_MEMORY(error)) && rebuild(document, show, error) &&
           (parts_choose(&(*show)->rig, parts) || FAIL_NO_MEMORY(error));
}

/* Makes `list` the show's field, with the items of the old field after its own. */
static void prepend_items(struct node *show, struct node *list)
{
    for (struct node *item; (item = first_item(show, list->key));) {
        node_detach(item);
        node_attach(list, list->last_child, item);
    }
    if (list->first_child) {
        show_set_field(show, list);
    }
}

static bool write_plan(struct node_builder *builder, struct node *document,
                       const struct draft_plan *plan)
{
    struct node *patterns = build_look_patterns(builder, plan);
    struct node *tracks = build_part_tracks(builder, plan);
    if (plan->fps < plan->show->fps) {
        show_set_field(document, build_decimal(builder, NULL, "fps", plan->fps));
    }
    if (!builder->failed) {
        prepend_items(document, patterns);
        prepend_items(document, tracks);
    }
    return !builder->failed;
}

static void summarise(const struct draft_plan *plan, const char *found, bool exceeds_limit,
                      struct draft_result *result)
{
    bool is_sparse = false;
    bool is_dimmed = false;
    bool is_muted = false;
    for (size_t i = 0; i < plan->parts.count; i++) {
        is_sparse |= plan->parts.items[i].is_sparse;
        is_dimmed |= plan->parts.items[i].max_fraction < 1;
        is_muted |= plan->parts.items[i].is_muted;
    }
    snprintf(result->summary, sizeof result->summary, "%s%s%s%s%s%s", found,
             plan->fps < plan->show->fps ? format_text("; %g fps, to fit the buses", plan->fps).text
                                         : "",
             is_sparse ? "; simple effects on a slow bus" : "",
             exceeds_limit ? "; still above a supply's limit, so set its \"dim_to_limit\""
             : is_dimmed   ? "; dimmed to a supply's limit"
                           : "",
             result->has_new_groups ? "; groups were added to the rig" : "",
             is_muted ? "; the tracks of on/off fixtures are muted, so unmute any that are lamps"
                      : "");
}

bool draft_write(struct node_builder *builder, struct node *show, struct music_analysis *analysis,
                 const struct draft_options *options, struct draft_result *result,
                 struct error *error)
{
    struct show *built = NULL;
    struct structure structure = {0};
    struct draft_plan plan = {.structure = &structure};
    *result = (struct draft_result){0};
    remove_draft(show);
    bool is_ok =
        rebuild(show, &built, error) && check_inputs(built, error) &&
        music_analysis_update(analysis, built->audio.path, options->compile.cancel, error) &&
        structure_mark_show(builder, show, analysis, &structure, error) &&
        rebuild(show, &built, error) &&
        choose_parts(builder, show, &built, &plan.parts, result, error);
    if (is_ok) {
        const bool is_silent = structure.sections.list.count == 0;
        const struct short_string found =
            is_silent ? format_text("the audio is silent") : structure_describe(&structure);
        bool exceeds_limit = false;
        plan.show = built;
        /* The length makes the same seed give each song other colours. */
        plan.seed = random_mix((uint64_t)options->seed) + analysis->features.rows.count;
        plan.fps = built->fps;
        is_ok = ((!is_silent || cover_silence(&analysis->features, &structure.sections)) &&
                 name_patterns(&plan)) ||
                FAIL_NO_MEMORY(error);
        looks_choose(&structure, plan.seed, plan.looks);
        is_ok = is_ok && trial_fit_plan(&plan, &options->compile, &exceeds_limit, error) &&
                (write_plan(builder, show, &plan) || FAIL_NO_MEMORY(error));
        summarise(&plan, found.text, exceeds_limit, result);
    }
    show_free(built);
    structure_free(&structure);
    return is_ok;
}
