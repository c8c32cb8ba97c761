#include "editor/model/cue_edits.h"

#include "editor/model/references.h"

bool next_picked(const struct editing *editing, struct picked *picked)
{
    for (; picked->track < editing->show->tracks.count; picked->track++, picked->next = 0) {
        const struct track *track = &editing->show->tracks.items[picked->track];
        while (picked->next < track->written.count) {
            picked->cue = &track->written.items[picked->next++];
            if (selection_has(editing->selection, picked->cue->node)) {
                return true;
            }
        }
    }
    return false;
}

struct span picked_span(const struct editing *editing)
{
    struct span span = {INT64_MAX, INT64_MIN};
    for (struct picked picked = {0}; next_picked(editing, &picked);) {
        span.start_us = MIN(span.start_us, picked.cue->start_us);
        span.end_us = MAX(span.end_us, cue_end_us(picked.cue));
    }
    return span;
}

void edit_add_track(const struct editing *editing, const char *target)
{
    struct node *track = edit_add_item(editing->document, editing->document->root, "tracks", NULL);
    edit_field(editing->document, track, "target", target);
    selection_only(editing->selection, track);
}

void edit_add_cue(const struct editing *editing, const struct node *track, const char *type,
                  struct span span, bool in_beats)
{
    struct document *document = editing->document;
    struct node *cue = edit_add_item(document, editable(track), "cues", NULL);
    const char *like = in_beats ? "1b" : "1";
    edit_field(document, cue, "type", type);
    edit_field(document, cue, "at", spell_position(editing->show, like, span.start_us).text);
    edit_field(document, cue, "for",
               spell_length(editing->show, like, span.start_us, span.end_us).text);
    const struct field *name = node_field(cue, "name");
    const struct node *named = name ? next_named(document, name->refers, NULL) : NULL;
    if (named) {
        edit_field(document, cue, "name", field_text(named, "name"));
    }
    edit_complete(document, cue);
    selection_only(editing->selection, cue);
}

void edit_add_mark(const struct editing *editing, int64_t time_us, bool in_beats)
{
    struct document *document = editing->document;
    struct short_string name = free_name(document, REFERS_MARK, "mark");
    struct node *mark = edit_add_item(document, document->root, "marks", NULL);
    edit_field(document, mark, "name", name.text);
    edit_field(document, mark, "at",
               spell_position(editing->show, in_beats ? "1b" : "1", time_us).text);
    selection_only(editing->selection, mark);
}

void edit_move_track(const struct editing *editing, size_t track, size_t place)
{
    const struct track *tracks = editing->show->tracks.items;
    struct node *node = editable(tracks[track].node);
    if (place != track && place != track + 1) {
        document_insert(editing->document, node->parent,
                        place > 0 ? editable(tracks[place - 1].node) : NULL, node);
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

void edit_shift_cues(const struct editing *editing, const struct shift *shift)
{
    struct document *document = editing->document;
    const struct show *show = editing->show;
    for (struct picked picked = {0}; next_picked(editing, &picked);) {
        struct node *node = editable(picked.cue->node);
        struct span span = span_shifted(show, picked.cue, shift);
        size_t track = picked.track + (size_t)shift->tracks;
        edit_position(document, show, node, "at", span.start_us);
        edit_length(document, show, node, "for", span.start_us, span.end_us);
        if (track != picked.track && track < show->tracks.count) {
            document_append(
                document,
                edit_container(document, editable(show->tracks.items[track].node), "cues"), node);
        }
    }
}

void edit_make_pattern(const struct editing *editing)
{
    struct document *document = editing->document;
    struct span span = picked_span(editing);
    struct picked first = {0};
    if (!next_picked(editing, &first) || span.end_us <= span.start_us) {
        return;
    }
    bool in_beats = first.cue->length.in_beats;
    struct short_string name = free_name(document, REFERS_PATTERN, "pattern");
    struct node *pattern = edit_add_item(document, document->root, "patterns", NULL);
    edit_field(document, pattern, "name", name.text);
    edit_field(document, pattern, "for",
               spell_length(editing->show, in_beats ? "1b" : "1", span.start_us, span.end_us).text);
    for (struct picked picked = {0}; next_picked(editing, &picked);) {
        struct node *node = editable(picked.cue->node);
        edit_field(document, node, "at",
                   spell_length(editing->show, field_text(node, "for"), span.start_us,
                                picked.cue->start_us)
                       .text);
        document_append(document, edit_container(document, pattern, "cues"), node);
    }
    edit_add_cue(editing, editing->show->tracks.items[first.track].node, "pattern", span, in_beats);
    edit_field(document, editing->selection->main, "name", name.text);
}
