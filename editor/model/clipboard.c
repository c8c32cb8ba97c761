#include "editor/model/clipboard.h"

#include <math.h>
#include <string.h>

#include "engine/document/number.h"
#include "engine/show/show_nodes.h"
#include "formats/document/json.h"

#define MARKER "cuelight_cues"

void clipboard_write(const struct edit_context *context, struct bytes *text)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = ""};
    struct node *root = build_object(&builder, NULL, NULL);
    build_seconds(&builder, root, "from", selected_span(context).start_us);
    struct node *list = build_list(&builder, root, MARKER);
    for (struct cue_iterator iterator = {0}; next_selected_cue(context, &iterator);) {
        struct node *entry = build_object(&builder, list, NULL);
        build_decimal(&builder, entry, "track", (double)iterator.track);
        build_seconds(&builder, entry, "at", iterator.cue->start_us);
        build_copy(&builder, entry, "cue", iterator.cue->node);
    }
    text->failed |= builder.failed;
    if (!builder.failed) {
        json_write(root, text);
        bytes_append(text, "", 1);
    }
    arena_free(&arena);
}

/* The clipboard can hold anything, so the number is clamped to the range of times and tracks. */
static double number_in(const struct node *object, const char *key)
{
    const struct node *node = node_find(object, key);
    double value;
    return node && node->text && number_parse(node->text, &value)
               ? fmax(0, fmin(value, MAX_TIME_US / 1e6))
               : 0;
}

static void paste_cue(const struct edit_context *context, const struct node *entry, size_t track,
                      int64_t from_us, int64_t to_us)
{
    struct document *document = context->document;
    const struct node *original = node_find(entry, "cue");
    const struct node *open = context->outline->open.node;
    const struct node *name = node_find(original, "name");
    const bool is_recursive =
        open && name && strcmp(text_or_empty(name->text), field_text(open, "name")) == 0;
    if (!original || original->kind != NODE_OBJECT || is_recursive) {
        return;
    }
    struct node *cue = build_copy(&document->builder, NULL, NULL, original);
    edit_cue_track(context, cue, track);
    if (cue && cue->parent) {
        int64_t time_us = time_shifted(context->show, field_text(cue, "at"),
                                       llround(number_in(entry, "at") * 1e6), from_us, to_us);
        edit_cue_start(context, cue, time_us);
        selection_add(context->selection, cue);
    }
}

bool edit_paste(const struct edit_context *context, const char *text, const size_t *track,
                int64_t time_us)
{
    struct arena arena = {0};
    struct error error;
    const struct node *root =
        json_parse(text, strlen(text), context->document->root->file, &arena, &error);
    const struct node *list = node_find(root, MARKER);
    size_t track_count = context->show->tracks.count;
    bool has_cues = list && list->first_child && track_count > 0;
    if (has_cues) {
        double moved = track ? (double)*track - number_in(list->first_child, "track") : 0;
        selection_clear(context->selection);
        for (const struct node *entry = list->first_child; entry; entry = entry->next) {
            size_t place = (size_t)fmax(0, number_in(entry, "track") + moved);
            place = MIN(place, track_count - 1);
            /* In an open pattern, only the tracks that play it can take cues. */
            if (context->outline->open.placer && !context->outline->lanes[place].part && track) {
                place = *track;
            }
            paste_cue(context, entry, place, llround(number_in(root, "from") * 1e6), time_us);
        }
    }
    arena_free(&arena);
    return has_cues && context->selection->primary;
}
