#include "editor/model/pattern_edits.h"

#include <string.h>

#include "editor/model/curve_edits.h"
#include "editor/model/references.h"
#include "editor/model/shift_edits.h"
#include "editor/model/trim_edits.h"
#include "engine/show/patterns.h"

/* A part is named after its track's target, with the track's number if that name is taken. */
static struct short_string part_name(const struct edit_context *context, const struct node *cues,
                                     size_t track)
{
    const char *target = field_text(context->show->tracks.items[track].node, "target");
    for (const struct node *cue = cues->first_child; cue; cue = cue->next) {
        if (strcmp(field_text(cue, "part"), target) == 0) {
            return format_text("%s-%zu", target, track + 1);
        }
    }
    return format_text("%s", target);
}

static bool spans_tracks(const struct edit_context *context)
{
    struct cue_iterator iterator = {0};
    next_selected_cue(context, &iterator);
    iterator = (struct cue_iterator){.track = iterator.track + 1};
    return next_selected_cue(context, &iterator);
}

void edit_make_pattern(const struct edit_context *context, bool in_beats)
{
    struct document *document = context->document;
    const struct span span = selected_period(context, in_beats);
    if (span.end_us <= span.start_us) {
        return;
    }
    const bool has_parts = spans_tracks(context);
    struct short_string name = unused_name(document, REFERS_PATTERN, "pattern");
    struct node *pattern = edit_add_item(document, document->root, "patterns", NULL);
    edit_field(document, pattern, "name", name.text);
    edit_field(
        document, pattern, "for",
        format_length_like(context->show, in_beats ? "1b" : "1", span.start_us, span.end_us).text);
    struct node *cues = edit_container(document, pattern, "cues");
    struct selection placers = {0};
    struct selection added = {0};
    struct short_string part = {0};
    size_t track = SIZE_MAX;
    for (struct cue_iterator iterator = {0}; cues && next_selected_cue(context, &iterator);) {
        struct node *node = editable(iterator.cue->node);
        if (iterator.track != track) {
            track = iterator.track;
            part = part_name(context, cues, track);
            edit_add_cue(&(struct edit_context){document, context->show, &added, context->outline},
                         track, "pattern", span, in_beats);
            edit_field(document, added.primary, "name", name.text);
            edit_field(document, added.primary, "play", has_parts ? part.text : NULL);
            document_insert(document, node->parent, node, added.primary);
            selection_add(&placers, added.primary);
        }
        document_append(document, cues, node);
        edit_field(document, node, "at", NULL);
        edit_exact_length(document, context->show, node, "at",
                          (struct span){span.start_us, iterator.cue->start_us});
        edit_field(document, node, "part", has_parts ? part.text : NULL);
    }
    selection_free(&added);
    selection_replace(context->selection, placers);
}

/* Gives an unpacked cue the opacity and the fades that it had from the cue that placed it. */
static void inherit_envelope(const struct edit_context *context, const struct cue *cue,
                             struct node *node)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const struct cue *placer = cue->placed_by;
    struct length skip = {0};
    struct error error;
    length_parse(field_text(node, "skip"), tempo, &skip, &error);
    const struct span span = {tempo_after(tempo, cue_begin_us(cue), skip, -1), cue_end_us(cue)};
    const int64_t end_us = cue_end_us(placer);
    edit_copy_fade(context, node, span, placer->start_us,
                   tempo_after(tempo, placer->start_us, placer->fade_in, 1));
    edit_copy_fade(context, node, span, end_us, tempo_after(tempo, end_us, placer->fade_out, -1));
    for (size_t i = 0; i < placer->curves.count; i++) {
        if (placer->curves.items[i].field) {
            edit_copy_opacity(context, node, span, &placer->curves.items[i], placer->origin_us);
        }
    }
    if (placer->opacity < 1) {
        edit_number(context->document, node, "opacity", cue->opacity * placer->opacity);
    }
}

/* Adds a placed cue to the track, after the node `after`. Returns it, or NULL on failure. */
static struct node *unpack_cue(const struct edit_context *context, const struct cue *cue,
                               size_t track, struct node *after)
{
    struct node *node = build_copy(&context->document->builder, NULL, NULL, cue->node);
    edit_cue_track(context, node, track);
    if (!node || !node->parent) {
        return NULL;
    }
    document_insert(context->document, node->parent, after, node);
    edit_trim_cue(context, cue, node, (struct span){cue_begin_us(cue), cue_end_us(cue)});
    inherit_envelope(context, cue, node);
    return node;
}

/* Returns false if `*budget`, a count of cues and repeats, runs out. */
static bool unpack(const struct edit_context *context, const struct cue_iterator *iterator,
                   struct selection *unpacked, size_t *budget)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const struct cue *placer = iterator->cue;
    const struct pattern *pattern = show_pattern_of(context->show, placer);
    struct node *last = editable(placer->node);
    int64_t start_us = placer->origin_us;
    for (int repeat = 1; start_us < cue_end_us(placer); repeat++) {
        if (*budget <= pattern->cues.count) {
            return false;
        }
        *budget -= MAX(1, pattern->cues.count);
        for (size_t i = 0; last && i < pattern->cues.count; i++) {
            struct cue cue = pattern_place_cue(placer, &pattern->cues.items[i], tempo, start_us);
            if (pattern_cue_shows(&cue)) {
                last = unpack_cue(context, &cue, iterator->track, last);
                selection_add(unpacked, last);
            }
        }
        start_us = tempo_after(tempo, placer->origin_us, pattern->length, repeat);
    }
    document_remove(context->document, editable(placer->node));
    return true;
}

bool edit_unpack_patterns(const struct edit_context *context, struct error *error)
{
    struct selection unpacked = {0};
    size_t budget = MAX_COPIED_CUES;
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        if (show_pattern_of(context->show, iterator.cue) &&
            !unpack(context, &iterator, &unpacked, &budget)) {
            document_revert_pending(context->document);
            selection_free(&unpacked);
            return FAIL(error,
                        "That would add more than %s cues. Split the cue, and unpack a piece of it",
                        format_count(MAX_COPIED_CUES).text);
        }
    }
    selection_replace(context->selection, unpacked);
    return true;
}

void select_pattern_partners(const struct edit_context *context, const struct cue *cue)
{
    for (size_t i = 0; pattern_part_of(cue) && i < context->show->tracks.count; i++) {
        const struct track *track = &context->show->tracks.items[i];
        for (size_t j = 0; j < track->written.count; j++) {
            if (pattern_cues_are_partners(cue, &track->written.items[j])) {
                selection_add(context->selection, track->written.items[j].node);
            }
        }
    }
    selection_add(context->selection, cue->node);
}
