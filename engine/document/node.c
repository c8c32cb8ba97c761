#include "engine/document/node.h"

#include <string.h>

static bool copy_text(struct arena *arena, const char *text, const char **copy)
{
    *copy = text ? arena_strndup(arena, text, strlen(text)) : NULL;
    return !text || *copy;
}

struct node *node_add(struct arena *arena, struct node *parent, const struct node *prototype)
{
    struct node *node = arena_new(arena, 1, sizeof *node);
    if (!node || !copy_text(arena, prototype->key, &node->key) ||
        !copy_text(arena, prototype->text, &node->text)) {
        return NULL;
    }
    node->kind = prototype->kind;
    node->line = prototype->line;
    node->id = prototype->id;
    node->file = prototype->file;
    node->parent = parent;
    if (parent) {
        *(parent->last_child ? &parent->last_child->next : &parent->first_child) = node;
        parent->last_child = node;
    }
    return node;
}

struct node *node_add_copy(struct arena *arena, struct node *parent, const struct node *original)
{
    struct node *copy = node_add(arena, parent, original);
    for (const struct node *child = original->first_child; copy && child; child = child->next) {
        if (!node_add_copy(arena, copy, child)) {
            return NULL;
        }
    }
    return copy;
}

struct node *node_list_of_words(struct arena *arena, const char *words, const struct node *location)
{
    struct node prototype = {
        .kind = NODE_LIST, .line = location->line, .id = location->id, .file = location->file};
    struct node *list = node_add(arena, NULL, &prototype);
    prototype.kind = NODE_TEXT;
    while (list && *words) {
        size_t length = strcspn(words, " ");
        struct short_string word = format_text("%.*s", (int)length, words);
        prototype.text = word.text;
        list = node_add(arena, list, &prototype) ? list : NULL;
        words += length + strspn(words + length, " ");
    }
    return list;
}

struct node *node_before(const struct node *node)
{
    struct node *before = NULL;
    for (struct node *child = node->parent->first_child; child != node; child = child->next) {
        before = child;
    }
    return before;
}

void node_detach(struct node *node)
{
    struct node *before = node_before(node);
    *(before ? &before->next : &node->parent->first_child) = node->next;
    if (!node->next) {
        node->parent->last_child = before;
    }
    node->parent = node->next = NULL;
}

void node_attach(struct node *parent, struct node *after, struct node *node)
{
    struct node **link = after ? &after->next : &parent->first_child;
    node->parent = parent;
    node->next = *link;
    *link = node;
    if (!node->next) {
        parent->last_child = node;
    }
}

struct node *node_find(const struct node *object, const char *key)
{
    for (struct node *child = object ? object->first_child : NULL; child; child = child->next) {
        if (child->key && strcmp(child->key, key) == 0) {
            return child;
        }
    }
    return NULL;
}

const struct node *node_place(const struct node *object, const char *key)
{
    const struct node *field = node_find(object, key);
    return field ? field : object;
}

size_t node_count(const struct node *container)
{
    size_t count = 0;
    for (const struct node *child = container->first_child; child; child = child->next) {
        count++;
    }
    return count;
}

struct short_string node_path(const struct node *node)
{
    if (!node->parent) {
        return (struct short_string){0};
    }
    struct short_string path = node_path(node->parent);
    if (node->key) {
        format_append(&path, "%s%s", path.text[0] ? "." : "", node->key);
        return path;
    }
    size_t index = 0;
    for (const struct node *item = node->parent->first_child; item != node; item = item->next) {
        index++;
    }
    format_append(&path, "[%zu]", index);
    return path;
}
