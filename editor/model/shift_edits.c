#include "editor/model/shift_edits.h"

#include "editor/model/trim_edits.h"
#include "engine/show/patterns.h"

size_t track_shifted(const struct outline *outline, size_t track, int steps)
{
    const int direction = steps < 0 ? -1 : 1;
    for (size_t next = track + (size_t)direction; steps != 0 && next < outline->show->tracks.count;
         next += (size_t)direction) {
        if (!outline->lanes[next].is_hidden) {
            track = next;
            steps -= direction;
        }
    }
    return track;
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

/* Scales the times within a cue: those of its keys, its fades and its trimming. */
static void scale_times(const struct edit_context *context, struct node *container, double factor)
{
    static const char *const names[] = {"fade_in", "fade_out", "skip", "whole", "at"};
    const size_t count = node_is_a(container, "key") ? COUNT_OF(names) : COUNT_OF(names) - 1;
    for (size_t i = 0; i < count; i++) {
        const struct node *given = node_find(container, names[i]);
        struct length length;
        struct error error;
        if (given && given->text &&
            length_parse(given->text, &context->show->time_base.tempo, &length, &error)) {
            double scaled = factor * (length.in_beats ? length.beats : (double)length.us / 1e6);
            edit_field(
                context->document, container, names[i],
                format_text("%s%s", format_decimal(scaled).text, length.in_beats ? "b" : "").text);
        }
    }
    for (struct node *child = container->first_child; child; child = child->next) {
        scale_times(context, child, factor);
    }
}

/* Returns the node that was shifted, or NULL if memory runs out. */
static struct node *shift_cue(const struct edit_context *context,
                              const struct cue_iterator *iterator, const struct shift *shift)
{
    struct document *document = context->document;
    const struct span span = span_shifted(context->show, iterator->cue, shift);
    const size_t track = track_shifted(context->outline, iterator->track, shift->tracks);
    struct node *node = shift->copies
                            ? build_copy(&document->builder, NULL, NULL, iterator->cue->node)
                            : editable(iterator->cue->node);
    if (shift->copies || track != iterator->track) {
        edit_cue_track(context, node, track);
    }
    if (!node || !node->parent) {
        return NULL;
    }
    if (shift->part == SHIFT_WHOLE) {
        edit_cue_start(context, node, span.start_us);
    } else if (shift->stretches) {
        edit_length(document, context->show, node, "for",
                    edit_cue_start(context, node, span.start_us), span.end_us);
        scale_times(context, node,
                    (double)(span.end_us - span.start_us) /
                        (double)MAX(1, iterator->cue->length.us));
    } else {
        edit_trim_cue(context, iterator->cue, node, span);
    }
    return node;
}

void edit_shift_cues(const struct edit_context *context, const struct shift *shift)
{
    struct selection copies = {0};
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct node *node = shift_cue(context, &iterator, shift);
        selection_add(&copies, shift->copies ? node : NULL);
    }
    if (copies.primary) {
        selection_replace(context->selection, copies);
    }
}

struct span selected_period(const struct edit_context *context, bool in_beats)
{
    struct span span = selected_span(context);
    if (in_beats && span.start_us < span.end_us) {
        span.end_us = span_musical_end(context->show, span);
    }
    return span;
}

void edit_duplicate_cues(const struct edit_context *context, bool in_beats)
{
    struct span period = selected_period(context, in_beats);
    edit_shift_cues(
        context,
        &(struct shift){.from_us = period.start_us, .to_us = period.end_us, .copies = true});
}

static bool lengthen_patterns(const struct edit_context *context, int64_t end_us)
{
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        if (!pattern_name_of(iterator.cue)) {
            return false;
        }
    }
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        edit_trim_cue(context, iterator.cue, editable(iterator.cue->node),
                      (struct span){iterator.cue->start_us, end_us});
    }
    return true;
}

/* Returns the number of copies. One that would pass `end_us` is trimmed there. */
static size_t add_repeat(const struct edit_context *context, const struct shift *shift,
                         int64_t end_us)
{
    size_t count = 0;
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct span span = span_shifted(context->show, iterator.cue, shift);
        struct node *copy = span.start_us < end_us ? shift_cue(context, &iterator, shift) : NULL;
        if (copy && span.end_us > end_us + 1) {
            struct cue moved = *iterator.cue;
            moved.length.us = span.end_us - span.start_us;
            cue_place(&moved, &context->show->time_base.tempo, span.start_us);
            edit_trim_cue(context, &moved, copy, (struct span){span.start_us, end_us});
        }
        count += copy != NULL;
    }
    return count;
}

bool edit_repeat_cues(const struct edit_context *context, bool in_beats, int64_t end_us,
                      struct error *error)
{
    const struct span period = selected_period(context, in_beats);
    if (selected_span(context).end_us >= end_us || period.end_us <= period.start_us) {
        return FAIL(error,
                    "These cues reach the end already. Choose audio, or set the show's duration");
    }
    if (lengthen_patterns(context, end_us)) {
        return true;
    }
    struct shift shift = {.from_us = period.start_us, .to_us = period.end_us, .copies = true};
    for (size_t count = 0; shift.to_us < end_us && !context->document->builder.failed;) {
        count += add_repeat(context, &shift, end_us);
        if (count > MAX_COPIED_CUES) {
            document_revert_pending(context->document);
            return FAIL(error, "That would add more than %s cues. Make a pattern, and repeat that",
                        format_count(MAX_COPIED_CUES).text);
        }
        shift.to_us = time_shifted(context->show, in_beats ? "1b" : "1", shift.to_us,
                                   period.start_us, period.end_us);
    }
    return true;
}
