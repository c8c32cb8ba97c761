#include "editor/model/key_edits.h"

#include "editor/model/cue_preview_colors.h"

struct node *cue_keys(const struct node *cue)
{
    for (struct node *child = cue->first_child; child; child = child->next) {
        const struct schema *schema = child->kind == NODE_LIST ? node_schema(child) : NULL;
        if (schema && !schema->is_scalar && schema_field(schema, NULL, "at")) {
            return child;
        }
    }
    return NULL;
}

int64_t key_time_us(const struct show *show, const struct cue *cue, const struct node *key)
{
    const struct tempo *tempo = &show->time_base.tempo;
    struct length at;
    struct error error;
    return cue->start_us + (length_parse(field_text(key, "at"), tempo, &at, &error)
                                ? length_from(tempo, &at, cue->start_us)
                                : 0);
}

void edit_move_key(const struct edit_context *context, const struct cue *cue, struct node *key,
                   int64_t time_us)
{
    const struct node *before = node_before(key);
    int64_t earliest_us = before ? key_time_us(context->show, cue, before) : cue->start_us;
    int64_t latest_us = key->next ? key_time_us(context->show, cue, key->next) : cue_end_us(cue);
    edit_length(context->document, context->show, key, "at", cue->start_us,
                MAX(earliest_us, MIN(time_us, latest_us)));
}

static struct short_string color_at(const struct edit_context *context,
                                    const struct cue_iterator *iterator, int64_t time_us)
{
    uint32_t color;
    cue_preview_colors(context->show, &context->show->tracks.items[iterator->track], iterator->cue,
                       0, &(double){(double)time_us}, 1, false, &color);
    return format_text("#%06x", color);
}

struct node *edit_add_key(const struct edit_context *context, const struct cue_iterator *iterator,
                          int64_t time_us)
{
    struct document *document = context->document;
    const struct cue *cue = iterator->cue;
    struct node *keys = cue_keys(cue->node);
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
    edit_field(
        document, key, "at",
        format_length_like(context->show, field_text(cue->node, "for"), cue->start_us, time_us)
            .text);
    edit_field(document, key, "color", color_at(context, iterator, time_us).text);
    const struct node *ease = node_find(key->next, "ease");
    edit_field(document, key, "ease", ease ? ease->text : NULL);
    return key;
}

/* Both halves start with all the keys, including one at the cut. Each keeps those on its side. */
static void split_keys(const struct edit_context *context, const struct cue *cue,
                       struct node *second, int64_t cut_us)
{
    struct node *early = cue_keys(cue->node)->first_child;
    for (struct node *late = cue_keys(second)->first_child; early && late;) {
        int64_t time_us = key_time_us(context->show, cue, early);
        struct node *next[] = {early->next, late->next};
        if (time_us < cut_us) {
            document_remove(context->document, late);
        } else {
            edit_length(context->document, context->show, late, "at", cut_us, time_us);
        }
        if (time_us > cut_us) {
            document_remove(context->document, early);
        }
        early = next[0];
        late = next[1];
    }
}

static void split_cue(const struct edit_context *context, const struct cue_iterator *iterator,
                      int64_t cut_us)
{
    struct document *document = context->document;
    const struct cue *cue = iterator->cue;
    struct node *first = editable(cue->node);
    bool has_keys = edit_add_key(context, iterator, cut_us);
    struct node *second = build_copy(&document->builder, NULL, NULL, first);
    document_insert(document, first->parent, first, second);
    if (!second || !second->parent) {
        return;
    }
    if (has_keys) {
        split_keys(context, cue, second, cut_us);
    } else if (node_field(first, "from") && node_field(first, "to")) {
        edit_field(document, first, "to", color_at(context, iterator, cut_us).text);
        edit_field(document, second, "from", color_at(context, iterator, cut_us).text);
    }
    edit_length(document, context->show, first, "for", cue->start_us, cut_us);
    edit_field(document, first, "fade_out", NULL);
    edit_position(document, context->show, second, "at", cut_us);
    edit_length(document, context->show, second, "for", cut_us, cue_end_us(cue));
    edit_field(document, second, "fade_in", NULL);
}

void edit_split_cues(const struct edit_context *context, int64_t time_us)
{
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        if (iterator.cue->start_us < time_us && time_us < cue_end_us(iterator.cue)) {
            split_cue(context, &iterator, time_us);
        }
    }
}
