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

int64_t edit_cue_start(const struct edit_context *context, struct node *cue, int64_t start_us)
{
    const struct open_pattern *open = &context->outline->open;
    const struct show *show = context->show;
    struct error error;
    if (open->placer) {
        start_us = MAX(start_us, open->start_us);
        edit_exact_length(context->document, show, cue, "at",
                          (struct span){open->start_us, start_us});
    } else {
        edit_position(context->document, show, cue, "at", start_us);
        time_base_position(&show->time_base, field_text(cue, "at"), &start_us, &error);
    }
    return start_us;
}

void edit_cue_track(const struct edit_context *context, struct node *cue, size_t track)
{
    const struct open_pattern *open = &context->outline->open;
    const char *part = context->outline->lanes[track].part;
    const struct node *owner = open->placer ? open->node : context->show->tracks.items[track].node;
    document_append(context->document, edit_container(context->document, editable(owner), "cues"),
                    cue);
    if (cue && cue->parent) {
        edit_field(context->document, cue, "part", part && part[0] ? part : NULL);
    }
}

void edit_add_track(const struct edit_context *context, const char *target)
{
    struct node *track = edit_add_item(context->document, context->document->root, "tracks", NULL);
    edit_field(context->document, track, "target", target);
    selection_set(context->selection, track);
}

void edit_add_cue(const struct edit_context *context, size_t track, const char *type,
                  struct span span, bool in_beats)
{
    struct document *document = context->document;
    struct node *cue = build_object(&document->builder, NULL, NULL);
    edit_cue_track(context, cue, track);
    if (!cue || !cue->parent) {
        return;
    }
    const char *like = in_beats ? "1b" : "1";
    edit_field(document, cue, "type", type);
    edit_field(document, cue, "at", in_beats ? "0b" : "0");
    edit_cue_start(context, cue, span.start_us);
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

void edit_restack_cues(const struct edit_context *context, bool to_front)
{
    struct node *previous = NULL;
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct node *node = editable(iterator.cue->node);
        struct node *list = node->parent;
        document_insert(context->document, list,
                        to_front                               ? list->last_child
                        : previous && previous->parent == list ? previous
                                                               : NULL,
                        node);
        previous = node;
    }
}
