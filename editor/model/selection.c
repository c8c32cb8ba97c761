#include "editor/model/selection.h"

#include <string.h>

#include "editor/model/fields.h"

static size_t place_for(const struct selection *selection, const struct node *node)
{
    size_t low = 0;
    for (size_t high = selection->nodes.count; low < high;) {
        size_t middle = (low + high) / 2;
        if ((uintptr_t)selection->nodes.items[middle] < (uintptr_t)node) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool selection_has(const struct selection *selection, const struct node *node)
{
    size_t place = place_for(selection, node);
    return place < selection->nodes.count && selection->nodes.items[place] == node;
}

void selection_clear(struct selection *selection)
{
    selection->nodes.count = 0;
    selection->main = NULL;
}

void selection_free(struct selection *selection)
{
    free(selection->nodes.items);
    *selection = (struct selection){0};
}

void selection_add(struct selection *selection, const struct node *node)
{
    if (!node || !ARRAY_RESERVE(&selection->nodes, selection->nodes.count + 1)) {
        return;
    }
    selection->main = editable(node);
    if (!selection_has(selection, node)) {
        size_t place = place_for(selection, node);
        struct node **at = &selection->nodes.items[place];
        memmove(at + 1, at, (selection->nodes.count++ - place) * sizeof *at);
        *at = selection->main;
    }
}

void selection_only(struct selection *selection, const struct node *node)
{
    selection_clear(selection);
    selection_add(selection, node);
}

static void keep_if(struct selection *selection,
                    bool (*stays)(const void *context, const struct node *), const void *context)
{
    size_t kept = 0;
    for (size_t i = 0; i < selection->nodes.count; i++) {
        selection->nodes.items[kept] = selection->nodes.items[i];
        kept += stays(context, selection->nodes.items[i]);
    }
    selection->nodes.count = kept;
    if (!selection_has(selection, selection->main)) {
        selection->main = kept > 0 ? selection->nodes.items[0] : NULL;
    }
}

static bool is_another(const void *dropped, const struct node *node)
{
    return node != dropped;
}

void selection_toggle(struct selection *selection, const struct node *node)
{
    if (selection_has(selection, node)) {
        keep_if(selection, is_another, node);
    } else {
        selection_add(selection, node);
    }
}

static bool is_held(const void *document, const struct node *node)
{
    return document_holds(document, node);
}

void selection_prune(struct selection *selection, const struct document *document)
{
    keep_if(selection, is_held, document);
}
