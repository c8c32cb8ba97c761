#include "editor/model/key_edits.h"

#include "editor/model/cue_preview_colors.h"
#include "editor/model/curve_edits.h"

int64_t key_time_us(const struct show *show, const struct cue *cue, const struct node *key)
{
    const struct tempo *tempo = &show->time_base.tempo;
    struct length at;
    struct error error;
    return cue->origin_us + (length_parse(field_text(key, "at"), tempo, &at, &error)
                                 ? length_from(tempo, &at, cue->origin_us)
                                 : 0);
}

void edit_move_key(const struct edit_context *context, const struct cue *cue, struct node *key,
                   int64_t time_us)
{
    const struct node *before = node_before(key);
    int64_t earliest_us = before ? key_time_us(context->show, cue, before) : cue->start_us;
    int64_t latest_us = key->next ? key_time_us(context->show, cue, key->next) : cue_end_us(cue);
    edit_length(context->document, context->show, key, "at", cue->origin_us,
                MAX(earliest_us, MIN(time_us, latest_us)));
}

/* Returns the key at that time, which is added without a value if there is none. */
static struct node *insert_key(const struct edit_context *context, const struct cue *cue,
                               struct node *keys, int64_t time_us)
{
    struct document *document = context->document;
    struct node *after = NULL;
    for (struct node *key = keys ? keys->first_child : NULL;
         key && key_time_us(context->show, cue, key) <= time_us; key = key->next) {
        after = key;
    }
    if (!keys || (after && key_time_us(context->show, cue, after) == time_us)) {
        return after;
    }
    struct node *key = build_object(&document->builder, NULL, NULL);
    document_insert(document, keys, after, key);
    if (!key || !key->parent) {
        return NULL;
    }
    edit_length(document, context->show, key, "at", cue->origin_us, time_us);
    const struct node *ease = node_find(key->next, "ease");
    edit_field(document, key, "ease", ease ? ease->text : NULL);
    return key;
}

struct node *edit_add_color_key(const struct edit_context *context, const struct cue *cue,
                                size_t track, int64_t time_us)
{
    struct node *key = insert_key(context, cue, node_find(cue->node, "keys"), time_us);
    if (key && !node_find(key, "color")) {
        uint32_t color;
        cue_preview_colors(context->show, &context->show->tracks.items[track], cue, 0,
                           &(double){(double)time_us}, 1, false, &color);
        edit_field(context->document, key, "color", format_text("#%06x", color).text);
    }
    return key;
}

struct node *edit_add_curve_key(const struct edit_context *context, const struct cue *cue,
                                const struct curve *curve, int64_t time_us)
{
    struct node *key = curve->keys.count < MAX_CURVE_KEYS
                           ? insert_key(context, cue, node_find(curve->node, "keys"), time_us)
                           : NULL;
    if (key && !node_find(key, "value")) {
        edit_curve_value(
            context, curve, key,
            curve_value(curve, &context->show->time_base.tempo, cue->origin_us, time_us));
    }
    return key;
}

bool edit_delete_key(struct document *document, struct node *key)
{
    struct node *curve = node_enclosing(key, "curve");
    const bool is_last = node_count(key->parent) == 1;
    if (!is_last) {
        document_remove(document, key);
    } else if (curve) {
        edit_remove_curve(document, curve);
    }
    return !is_last || curve;
}
