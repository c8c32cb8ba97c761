#include "editor/model/tempo_edits.h"

#include <string.h>

#include "engine/beats/tempo_node.h"

void edit_tempo_field(struct document *document, const struct node *source, const char *name)
{
    struct node *tempo = edit_container(document, document->root, "tempo");
    if (tempo) {
        edit_copy_field(document, tempo, source, name);
    }
}

void edit_set_tempo(struct document *document, const struct node *source)
{
    for (const struct field *field = tempo_schema.fields; field->name; field++) {
        edit_tempo_field(document, source, field->name);
    }
}

void edit_set_beats(struct document *document, const struct beats *beats)
{
    edit_set_tempo(document, build_tempo(&document->builder, beats, false));
}

void edit_steady_tempo(const struct edit_context *context, const char *bpm)
{
    struct node *tempo = edit_container(context->document, context->document->root, "tempo");
    if (!tempo) {
        return;
    }
    if (node_find(tempo, "beats")) {
        edit_field(context->document, tempo, "beats", NULL);
        edit_number(context->document, tempo, "first_beat",
                    (double)context->show->time_base.tempo.first_beat_us / 1e6);
    }
    edit_field(context->document, tempo, "bpm", bpm);
}

static bool has_time_in_beats(const struct node *node)
{
    struct length length;
    struct error error;
    bool has_one = node->text &&
                   length_parse(node->text, &(struct tempo){.bpm = 120}, &length, &error) &&
                   length.in_beats;
    for (const struct node *child = node->first_child; !has_one && child; child = child->next) {
        has_one = has_time_in_beats(child);
    }
    return has_one;
}

bool tempo_is_placeholder(const struct node *show)
{
    const struct node *tempo = node_find(show, "tempo");
    const struct node *bpm = node_find(tempo, "bpm");
    return bpm && node_count(tempo) == 1 && strcmp(text_or_empty(bpm->text), NEW_SHOW_BPM) == 0 &&
           !has_time_in_beats(show);
}

/* With a list of beats, a length depends on where it is measured. `cue` may be NULL. */
static int64_t measure(const struct tempo *tempo, const struct cue *cue, const struct field *field,
                       const struct length *length)
{
    if (!cue || field->is_period || field->kind == FIELD_QUANTITY) {
        return length->us;
    }
    const bool is_skip = strcmp(field->name, "skip") == 0;
    if (is_skip || strcmp(field->name, "fade_out") == 0) {
        int64_t end_us = is_skip ? cue->start_us : cue_end_us(cue);
        return end_us - tempo_after(tempo, end_us, *length, -1);
    }
    const bool is_from_start =
        strcmp(field->name, "for") == 0 || strcmp(field->name, "fade_in") == 0;
    return length_from(tempo, length, is_from_start ? cue->start_us : cue->origin_us);
}

static void convert_value(const struct edit_context *context, const struct cue *cue,
                          struct node *node)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    const struct field *field = node->key ? node_field(node->parent, node->key) : NULL;
    struct length length;
    struct error error;
    if (!field ||
        (field->kind != FIELD_POSITION && field->kind != FIELD_LENGTH &&
         field->kind != FIELD_QUANTITY) ||
        !length_parse(node->text, tempo, &length, &error) || !length.in_beats) {
        return;
    }
    int64_t time_us = field->kind == FIELD_POSITION ? tempo_time_us(tempo, length.beats)
                                                    : measure(tempo, cue, field, &length);
    edit_number(context->document, node->parent, node->key, (double)time_us / 1e6);
    if (field->is_period && node_field(node->parent, "sync") && !node_find(node->parent, "sync")) {
        edit_field(context->document, node->parent, "sync", "locked"); /* the default for beats */
    }
}

static void convert_to_seconds(const struct edit_context *context, const struct cue *cue,
                               const struct node *container)
{
    for (struct node *child = container->first_child; child; child = child->next) {
        if (child->text) {
            convert_value(context, cue, child);
        } else {
            convert_to_seconds(context, cue, child);
        }
    }
}

static const struct cue *find_cue_on_beats(const struct cue *cues, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *on = field_text(cues[i].node, "on");
        if (strcasecmp(on, "beats") == 0 || strcasecmp(on, "bars") == 0) {
            return &cues[i];
        }
    }
    return NULL;
}

bool edit_remove_tempo(const struct edit_context *context, struct error *error)
{
    const struct show *show = context->show;
    const struct cue *on_beats = NULL;
    for (size_t i = 0; !on_beats && i < show->tracks.count; i++) {
        on_beats = find_cue_on_beats(show->tracks.items[i].written.items,
                                     show->tracks.items[i].written.count);
    }
    for (size_t i = 0; !on_beats && i < show->patterns.count; i++) {
        on_beats = find_cue_on_beats(show->patterns.items[i].cues.items,
                                     show->patterns.items[i].cues.count);
    }
    if (on_beats) {
        selection_set(context->selection, on_beats->node);
        return FAIL(error, "this cue pulses on the beats; set it to marks, or delete it");
    }
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        for (size_t j = 0; j < track->written.count; j++) {
            convert_to_seconds(context, &track->written.items[j], track->written.items[j].node);
        }
    }
    edit_field(context->document, context->document->root, "tempo", NULL);
    convert_to_seconds(context, NULL, context->document->root);
    return true;
}
