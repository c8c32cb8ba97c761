#include "editor/model/cue_edits.h"

#include "editor/model/references.h"

bool next_selected_cue(const struct edit_context *context, struct cue_iterator *iterator)
{
    for (; iterator->track < context->show->tracks.count; iterator->track++, iterator->next = 0) {
        const struct track *track = &context->show->tracks.items[iterator->track];
        while (iterator->next < track->written.count) {
            iterator->cue = &track->written.items[iterator->next++];
            if (selection_has(context->selection, iterator->cue->node)) {
                return true;
            }
        }
    }
    return false;
}

struct span selected_span(const struct edit_context *context)
{
    struct span span = {INT64_MAX, INT64_MIN};
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        span.start_us = MIN(span.start_us, iterator.cue->start_us);
        span.end_us = MAX(span.end_us, cue_end_us(iterator.cue));
    }
    return span;
}

void edit_add_track(const struct edit_context *context, const char *target)
{
    struct node *track = edit_add_item(context->document, context->document->root, "tracks", NULL);
    edit_field(context->document, track, "target", target);
    selection_set(context->selection, track);
}

void edit_add_cue(const struct edit_context *context, const struct node *track, const char *type,
                  struct span span, bool in_beats)
{
    struct document *document = context->document;
    struct node *cue = edit_add_item(document, editable(track), "cues", NULL);
    const char *like = in_beats ? "1b" : "1";
    edit_field(document, cue, "type", type);
    edit_field(document, cue, "at", format_position_like(context->show, like, span.start_us).text);
    edit_field(document, cue, "for",
               format_length_like(context->show, like, span.start_us, span.end_us).text);
    const struct field *name = node_field(cue, "name");
    const struct node *named = name ? next_named(document, name->refers, NULL) : NULL;
    if (named) {
        edit_field(document, cue, "name", field_text(named, "name"));
    }
    edit_complete(document, cue);
    selection_set(context->selection, cue);
}

void edit_add_mark(const struct edit_context *context, int64_t time_us, bool in_beats)
{
    struct document *document = context->document;
    struct short_string name = unused_name(document, REFERS_MARK, "mark");
    struct node *mark = edit_add_item(document, document->root, "marks", NULL);
    edit_field(document, mark, "name", name.text);
    edit_field(document, mark, "at",
               format_position_like(context->show, in_beats ? "1b" : "1", time_us).text);
    selection_set(context->selection, mark);
}

void edit_move_track(const struct edit_context *context, size_t track, size_t position)
{
    const struct track *tracks = context->show->tracks.items;
    struct node *node = editable(tracks[track].node);
    if (position != track && position != track + 1) {
        document_insert(context->document, node->parent,
                        position > 0 ? editable(tracks[position - 1].node) : NULL, node);
    }
}

struct span span_shifted(const struct show *show, const struct cue *cue, const struct shift *shift)
{
    struct span span = {cue->start_us, cue_end_us(cue)};
    int64_t shortest_us = MIN(cue->length.us, frame_time_us(show->rate, 1));
    const char *like = cue->length.in_beats ? "1b" : "1";
    if (shift->part == SHIFT_WHOLE) {
        span.start_us = time_shifted(show, field_text(cue->node, "at"), span.start_us,
                                     shift->from_us, shift->to_us);
        span.end_us =
            span.start_us + length_from(&show->time_base.tempo, &cue->length, span.start_us);
    } else if (shift->part == SHIFT_START) {
        span.start_us = MIN(time_shifted(show, like, span.start_us, shift->from_us, shift->to_us),
                            span.end_us - shortest_us);
    } else {
        span.end_us = MAX(time_shifted(show, like, span.end_us, shift->from_us, shift->to_us),
                          span.start_us + shortest_us);
    }
    return span;
}

void edit_shift_cues(const struct edit_context *context, const struct shift *shift)
{
    struct document *document = context->document;
    const struct show *show = context->show;
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct node *node = editable(iterator.cue->node);
        struct span span = span_shifted(show, iterator.cue, shift);
        size_t track = iterator.track + (size_t)shift->tracks;
        edit_position(document, show, node, "at", span.start_us);
        edit_length(document, show, node, "for", span.start_us, span.end_us);
        if (track != iterator.track && track < show->tracks.count) {
            document_append(
                document,
                edit_container(document, editable(show->tracks.items[track].node), "cues"), node);
        }
    }
}

void edit_make_pattern(const struct edit_context *context)
{
    struct document *document = context->document;
    struct span span = selected_span(context);
    struct cue_iterator first = {0};
    if (!next_selected_cue(context, &first) || span.end_us <= span.start_us) {
        return;
    }
    bool in_beats = first.cue->length.in_beats;
    struct short_string name = unused_name(document, REFERS_PATTERN, "pattern");
    struct node *pattern = edit_add_item(document, document->root, "patterns", NULL);
    edit_field(document, pattern, "name", name.text);
    edit_field(
        document, pattern, "for",
        format_length_like(context->show, in_beats ? "1b" : "1", span.start_us, span.end_us).text);
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct node *node = editable(iterator.cue->node);
        edit_field(document, node, "at",
                   format_length_like(context->show, field_text(node, "for"), span.start_us,
                                      iterator.cue->start_us)
                       .text);
        document_append(document, edit_container(document, pattern, "cues"), node);
    }
    edit_add_cue(context, context->show->tracks.items[first.track].node, "pattern", span, in_beats);
    edit_field(document, context->selection->primary, "name", name.text);
}
