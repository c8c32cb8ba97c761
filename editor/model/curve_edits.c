#include "editor/model/curve_edits.h"

#include <math.h>
#include <string.h>

#include "engine/effects/ease.h"

struct node *find_curve(const struct node *cue, const char *field)
{
    const struct node *curves = node_find(cue, "curves");
    struct node *curve = curves ? curves->first_child : NULL;
    while (curve && strcmp(field_text(curve, "field"), field) != 0) {
        curve = curve->next;
    }
    return curve;
}

static struct node *start_curve(struct document *document, struct node *cue, const char *field)
{
    struct node *curve = edit_add_item(document, cue, "curves", NULL);
    edit_field(document, curve, "field", field);
    return curve;
}

static struct node *append_key(const struct edit_context *context, struct node *curve,
                               struct span from_origin, const char *value)
{
    struct node *key = edit_add_item(context->document, curve, "keys", NULL);
    edit_exact_length(context->document, context->show, key, "at", from_origin);
    edit_field(context->document, key, "value", value);
    return key;
}

void edit_add_curve(const struct edit_context *context, const struct cue *cue, const char *field)
{
    const char *value = strcmp(field, "opacity") == 0 ? "1" : field_text(cue->node, field);
    value = value[0] ? value : field_text(cue->node, "for"); /* a period without a default */
    struct node *curve = start_curve(context->document, editable(cue->node), field);
    append_key(context, curve, (struct span){cue->origin_us, cue->start_us}, value);
    append_key(context, curve, (struct span){cue->origin_us, cue_end_us(cue)}, value);
}

void edit_remove_curve(struct document *document, struct node *curve)
{
    document_remove(document, node_count(curve->parent) == 1 ? curve->parent : curve);
}

void edit_prune_curves(struct document *document, struct node *cue)
{
    const struct node *curves = node_find(cue, "curves");
    for (struct node *curve = curves ? curves->first_child : NULL, *next; curve; curve = next) {
        const struct field *field = node_field(cue, field_text(curve, "field"));
        next = curve->next;
        if (!field || !field_takes_curve(field)) {
            edit_remove_curve(document, curve);
        }
    }
}

void edit_curve_value(const struct edit_context *context, const struct curve *curve,
                      struct node *key, double value)
{
    const struct field *field = curve->field;
    struct short_string text;
    if (field->kind != FIELD_LENGTH) {
        double steps = field->kind == FIELD_INTEGER ? 1 : 100;
        text = format_decimal(fmax(field->min, fmin(round(value * steps) / steps, field->max)));
    } else if (curve->in_beats) {
        double beats = value * context->show->time_base.tempo.bpm / 60e6;
        text = format_text("%sb", format_decimal(fmax(1, round(beats * 16)) / 16).text);
    } else {
        text = format_decimal(fmax(field->min > 0, round(value / 1e4)) / 100);
    }
    edit_field(context->document, key, "value", text.text);
}

void edit_copy_opacity(const struct edit_context *context, struct node *cue, struct span span,
                       const struct curve *curve, int64_t origin_us)
{
    const struct tempo *tempo = &context->show->time_base.tempo;
    struct node *copy = start_curve(context->document, cue, "opacity");
    double lowest = curve_value(curve, tempo, origin_us, span.start_us);
    append_key(context, copy, (struct span){span.start_us, span.start_us},
               format_decimal(lowest).text);
    for (size_t i = 0; i < curve->keys.count; i++) {
        const struct curve_key *key = &curve->keys.items[i];
        int64_t time_us = origin_us + length_from(tempo, &key->at, origin_us);
        if (time_us > span.start_us) {
            struct node *node = append_key(context, copy, (struct span){span.start_us, time_us},
                                           format_decimal(key->value).text);
            edit_field(context->document, node, "ease",
                       key->ease == EASE_LINEAR ? NULL : ease_words[key->ease]);
            lowest = fmin(lowest, key->value);
        }
        if (time_us >= span.end_us) {
            break;
        }
    }
    if (copy && lowest >= 1) {
        edit_remove_curve(context->document, copy);
    }
}

void edit_copy_fade(const struct edit_context *context, struct node *cue, struct span span,
                    int64_t zero_us, int64_t full_us)
{
    struct curve_key keys[] = {{.value = zero_us > full_us},
                               {.at.us = llabs(full_us - zero_us), .value = zero_us < full_us}};
    const struct curve fade = {.keys = {keys, COUNT_OF(keys)}, .field = node_field(cue, "opacity")};
    if (zero_us != full_us && fade.field) {
        edit_copy_opacity(context, cue, span, &fade, MIN(zero_us, full_us));
    }
}
