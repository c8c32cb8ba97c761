#include "editor/model/trim_edits.h"

#include "editor/model/curve_edits.h"
#include "engine/effects/effect.h"

/* A fade belongs to an edge of its cue. If the cut is inside it, what remains becomes a curve. */
static void trim_fades(const struct edit_context *context, const struct cue *cue, struct node *node,
                       struct span span, int64_t origin_us)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const struct span effect = {origin_us, span.end_us};
    const int64_t end_us = cue->start_us + cue->length.us;
    const int64_t faded_in_us = tempo_after(tempo, cue->start_us, cue->fade_in, 1);
    const int64_t fading_out_us = tempo_after(tempo, end_us, cue->fade_out, -1);
    if (span.start_us > cue->start_us) {
        edit_field(context->document, node, "fade_in", NULL);
        if (span.start_us < faded_in_us) {
            edit_copy_fade(context, node, effect, cue->start_us, faded_in_us);
        }
    }
    if (span.end_us < end_us) {
        edit_field(context->document, node, "fade_out", NULL);
        if (span.end_us > fading_out_us) {
            edit_copy_fade(context, node, effect, end_us, fading_out_us);
        }
    }
}

/* Sets a length, or removes it if it is not needed. */
static void put_length(const struct edit_context *context, struct node *node, const char *name,
                       struct span span, bool is_needed)
{
    if (is_needed) {
        edit_exact_length(context->document, context->show, node, name, span);
    } else {
        edit_field(context->document, node, name, NULL);
    }
}

void edit_trim_cue(const struct edit_context *context, const struct cue *cue, struct node *node,
                   struct span span)
{
    const struct effect *effect = effect_of(cue);
    span.start_us = edit_cue_start(context, node, span.start_us);
    put_length(context, node, "for", span, true);
    const bool is_still = !effect || (effect->ignores_time && cue->curves.count == 0);
    const int64_t origin_us = is_still ? span.start_us : MIN(cue->origin_us, span.start_us);
    trim_fades(context, cue, node, span, origin_us);
    put_length(context, node, "skip", (struct span){origin_us, span.start_us},
               origin_us < span.start_us);

    const bool takes_whole =
        effect && effect->fills_cue && !node_find(node, "period") && !cue_period_curve(cue);
    const struct span whole = {origin_us, MAX(cue->origin_us + cue->whole.us, span.end_us)};
    put_length(context, node, "whole", whole,
               takes_whole && (whole.start_us < span.start_us || whole.end_us > span.end_us));
}

static void split_cue(const struct edit_context *context, const struct cue *cue, int64_t cut_us)
{
    struct document *document = context->document;
    struct node *first = editable(cue->node);
    struct node *second = build_copy(&document->builder, NULL, NULL, first);
    document_insert(document, first->parent, first, second);
    if (second && second->parent) {
        cut_us = edit_cue_start(context, second, cut_us);
        edit_trim_cue(context, cue, first, (struct span){cue->start_us, cut_us});
        edit_trim_cue(context, cue, second, (struct span){cut_us, cue_end_us(cue)});
    }
}

void edit_split_cues(const struct edit_context *context, int64_t time_us)
{
    const int64_t margin_us = 1000; /* more than a start in beats is rounded by */
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        if (iterator.cue->start_us + margin_us <= time_us &&
            time_us <= cue_end_us(iterator.cue) - margin_us) {
            split_cue(context, iterator.cue, time_us);
        }
    }
}
