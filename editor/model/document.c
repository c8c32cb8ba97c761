#include "editor/model/document.h"

#include <string.h>

static void number_nodes(struct document *document, struct node *node)
{
    node->id = ++document->last_id;
    for (struct node *child = node->first_child; child; child = child->next) {
        number_nodes(document, child);
    }
}

void document_init(struct document *document, struct arena *arena, struct node *root)
{
    *document = (struct document){
        .arena = *arena, .root = root, .builder = {&document->arena, root->file, false}};
    *arena = (struct arena){0};
    number_nodes(document, root);
}

void document_free(struct document *document)
{
    arena_free(&document->arena);
    free(document->changes.items);
    free(document->pending.items);
    free(document->steps.items);
    *document = (struct document){0};
}

static void swap_state(struct document *document, struct change *change)
{
    struct node *node = change->node;
    struct change other = {node,       change->is_move, node->parent, NULL,
                           node->kind, node->text,      node->file};
    if (change->is_move) {
        if (node->parent) {
            other.after = node_before(node);
            node_detach(node);
        }
        if (change->parent) {
            node_attach(change->parent, change->after, node);
        }
    } else {
        node->kind = change->kind;
        node->text = change->text;
        node->file = change->file;
    }
    *change = other;
    document->revision++;
}

static void apply_change(struct document *document, struct change change)
{
    bool *failed = &document->builder.failed;
    *failed = *failed || !change.node || !ARRAY_PUSH(&document->pending, change);
    if (!*failed) {
        swap_state(document, &document->pending.items[document->pending.count - 1]);
    }
}

void document_insert(struct document *document, struct node *parent, struct node *after,
                     struct node *node)
{
    if (node && !node->parent) {
        number_nodes(document, node);
    }
    if (!node || node != after) {
        apply_change(document, (struct change){.node = parent ? node : NULL,
                                               .is_move = true,
                                               .parent = parent,
                                               .after = after});
    }
}

void document_append(struct document *document, struct node *parent, struct node *node)
{
    document_insert(document, parent, parent ? parent->last_child : NULL, node);
}

void document_remove(struct document *document, struct node *node)
{
    if (node && node->parent) {
        apply_change(document, (struct change){.node = node, .is_move = true});
    }
}

void document_set_value(struct document *document, struct node *node, enum node_kind kind,
                        const char *text, const char *file)
{
    if (kind == node->kind && strcmp(text, node->text) == 0 && !file) {
        return;
    }
    const char *kept = arena_strndup(&document->arena, text, strlen(text));
    file = file ? arena_strndup(&document->arena, file, strlen(file)) : node->file;
    apply_change(document,
                 (struct change){
                     .node = kept && file ? node : NULL, .kind = kind, .text = kept, .file = file});
}

void document_revert_pending(struct document *document)
{
    while (document->pending.count > 0) {
        swap_state(document, &document->pending.items[--document->pending.count]);
    }
    document->builder.failed = false;
}

static size_t changes_before(const struct document *document, size_t step)
{
    return step > 0 ? document->steps.items[step - 1].end : 0;
}

bool document_commit(struct document *document, const char *name)
{
    size_t first = changes_before(document, document->steps_done);
    size_t count = document->pending.count;
    if (document->builder.failed || !ARRAY_RESERVE(&document->changes, first + count) ||
        !ARRAY_RESERVE(&document->steps, document->steps_done + 1)) {
        document_revert_pending(document);
        return false;
    }
    if (count > 0) {
        memcpy(document->changes.items + first, document->pending.items,
               count * sizeof(struct change));
        document->changes.count = first + count;
        document->steps.items[document->steps_done++] =
            (struct step){name, first + count, document->revision};
        document->steps.count = document->steps_done;
        document->pending.count = 0;
    }
    return true;
}

const char *document_undo_name(const struct document *document)
{
    return document->steps_done > 0 ? document->steps.items[document->steps_done - 1].name : NULL;
}

const char *document_redo_name(const struct document *document)
{
    return document->steps_done < document->steps.count
               ? document->steps.items[document->steps_done].name
               : NULL;
}

void document_undo(struct document *document)
{
    document_revert_pending(document);
    if (document_undo_name(document)) {
        size_t index = changes_before(document, document->steps_done--);
        while (index > changes_before(document, document->steps_done)) {
            swap_state(document, &document->changes.items[--index]);
        }
    }
}

void document_redo(struct document *document)
{
    document_revert_pending(document);
    if (document_redo_name(document)) {
        size_t index = changes_before(document, document->steps_done++);
        while (index < changes_before(document, document->steps_done)) {
            swap_state(document, &document->changes.items[index++]);
        }
    }
}

uint64_t document_state(const struct document *document)
{
    return document->steps_done > 0 ? document->steps.items[document->steps_done - 1].state : 0;
}

bool document_contains(const struct document *document, const struct node *node)
{
    while (node && node != document->root) {
        node = node->parent;
    }
    return node != NULL;
}

static struct node *find_under(struct node *node, node_id id)
{
    struct node *found = node->id == id ? node : NULL;
    for (struct node *child = node->first_child; !found && child; child = child->next) {
        found = find_under(child, id);
    }
    return found;
}

struct node *document_find(const struct document *document, node_id id)
{
    return find_under(document->root, id);
}
