#include "engine/effects/cue.h"

#include <string.h>

void cue_place(struct cue *cue, const struct tempo *tempo, int64_t start_us)
{
    cue->start_us = start_us;
    cue->origin_us = cue->skip.us > 0 ? tempo_after(tempo, start_us, cue->skip, -1) : start_us;
    if (node_find(cue->node, "whole")) {
        cue->whole.us = length_from(tempo, &cue->whole, cue->origin_us);
    } else if (cue->skip.us > 0) {
        cue->whole = (struct length){.us = start_us + cue->length.us - cue->origin_us};
    } else {
        cue->whole = cue->length;
    }
}

static void report_unknown_field(const struct cue *cue, const struct curve *curve,
                                 struct problems *problems)
{
    struct spelling spelling = {.word = curve->name};
    struct short_string choices = format_text("use opacity");
    spelling_consider(&spelling, "opacity");
    for (const struct field *field = cue->type.schema->fields; field->name; field++) {
        if (field_takes_curve(field)) {
            spelling_consider(&spelling, field->name);
            format_append(&choices, ", %s", field->name);
        }
    }
    problems_error(problems, node_place(curve->node, "field"),
                   "a \"%s\" cue has no number \"%s\" that can change%s", cue->type.schema->name,
                   curve->name, spelling_hint(&spelling, choices.text).text);
}

static bool has_earlier_curve(const struct cue *cue, const struct curve *curve,
                              const struct field *field)
{
    const struct curve *earlier = cue->curves.items;
    while (earlier < curve && earlier->field != field) {
        earlier++;
    }
    return earlier < curve;
}

static void link_curve(struct cue *cue, struct curve *curve, const struct field *opacity,
                       struct binder *binder)
{
    const struct field *field = schema_field(cue->type.schema, NULL, curve->name);
    curve->is_opacity = strcmp(curve->name, opacity->name) == 0;
    if (curve->is_opacity) {
        curve_link(curve, opacity, binder);
    } else if (!field || !field_takes_curve(field)) {
        report_unknown_field(cue, curve, binder->problems);
    } else if (has_earlier_curve(cue, curve, field)) {
        problems_error(binder->problems, node_place(curve->node, "field"),
                       "\"%s\" has a curve already; merge the two", field->name);
    } else {
        curve_link(curve, field, binder);
        cue->changes_fields = true;
    }
}

void cue_link_curves(struct cue *cue, const struct field *opacity, struct binder *binder)
{
    if (cue->curves.count > MAX_CURVES) {
        problems_error(binder->problems, node_place(cue->node, "curves"),
                       "a cue has at most %d curves; remove some", MAX_CURVES);
        return;
    }
    for (size_t i = 0; cue->type.schema && i < cue->curves.count; i++) {
        if (cue->curves.items[i].name) {
            link_curve(cue, &cue->curves.items[i], opacity, binder);
        }
    }
}

double cue_opacity(const struct cue *cue, const struct tempo *tempo, int64_t time_us)
{
    double opacity = cue->opacity;
    for (size_t i = 0; i < cue->curves.count; i++) {
        const struct curve *curve = &cue->curves.items[i];
        if (curve->field && curve->is_opacity) {
            opacity *= curve_value(curve, tempo, cue->origin_us, time_us);
        }
    }
    return opacity;
}

const struct curve *cue_period_curve(const struct cue *cue)
{
    for (size_t i = 0; i < cue->curves.count; i++) {
        if (cue->curves.items[i].field && cue->curves.items[i].field->is_period) {
            return &cue->curves.items[i];
        }
    }
    return NULL;
}
