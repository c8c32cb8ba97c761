#include "editor/model/selection.h"

#include <string.h>

#include "editor/model/fields.h"

static size_t insertion_index(const struct selection *selection, const struct node *node)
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
    size_t index = insertion_index(selection, node);
    return index < selection->nodes.count && selection->nodes.items[index] == node;
}

void selection_clear(struct selection *selection)
{
    selection->nodes.count = 0;
    selection->primary = NULL;
}

void selection_free(struct selection *selection)
{
    free(selection->nodes.items);
    *selection = (struct selection){0};
}

void selection_replace(struct selection *selection, struct selection other)
{
    selection_free(selection);
    *selection = other;
}

void selection_add(struct selection *selection, const struct node *node)
{
    if (!node || !ARRAY_RESERVE(&selection->nodes, selection->nodes.count + 1)) {
        return;
    }
    selection->primary = editable(node);
    if (!selection_has(selection, node)) {
        size_t index = insertion_index(selection, node);
        struct node **at = &selection->nodes.items[index];
        memmove(at + 1, at, (selection->nodes.count++ - index) * sizeof *at);
        *at = selection->primary;
    }
}

void selection_set(struct selection *selection, const struct node *node)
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
    if (!selection_has(selection, selection->primary)) {
        selection->primary = kept > 0 ? selection->nodes.items[0] : NULL;
    }
}

static bool is_other_node(const void *dropped, const struct node *node)
{
    return node != dropped;
}

void selection_toggle(struct selection *selection, const struct node *node)
{
    if (selection_has(selection, node)) {
        keep_if(selection, is_other_node, node);
    } else {
        selection_add(selection, node);
    }
}

static bool is_in_document(const void *document, const struct node *node)
{
    return document_contains(document, node);
}

void selection_prune(struct selection *selection, const struct document *document)
{
    keep_if(selection, is_in_document, document);
}

uint64_t selection_hash(const struct selection *selection)
{
    uint64_t hash = (uintptr_t)selection->primary;
    for (size_t i = 0; i < selection->nodes.count; i++) {
        hash += (uintptr_t)selection->nodes.items[i] * (2 * i + 3);
    }
    return hash;
}
