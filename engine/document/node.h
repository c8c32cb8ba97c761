/*
 * The syntax tree of a document. It preserves order, the original text of values, and line numbers.
 * JSON and XML are both read into this tree and written from it, so they convert into each other
 * without loss.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NODE_H
#define CUELIGHT_ENGINE_DOCUMENT_NODE_H

#include "base/arena.h"
#include "base/text.h"

enum node_kind { NODE_OBJECT, NODE_LIST, NODE_TEXT, NODE_NUMBER, NODE_FLAG, NODE_NULL };

/* Identifies a node of a document that is being edited, and its copies. Other nodes have 0. */
typedef unsigned node_id;

struct node {
    enum node_kind kind;
    unsigned line;
    node_id id;
    const char *file;
    const char *key;  /* NULL unless the parent is an object */
    const char *text; /* a scalar's original text, otherwise NULL */
    struct node *parent, *first_child, *last_child, *next;
};

/*
 * Copies `prototype` with its key and text, but not its children, and appends the copy to `parent`
 * unless that is NULL. Returns the copy, which `arena` owns, or NULL if memory runs out.
 */
struct node *node_add(struct arena *arena, struct node *parent, const struct node *prototype);

/* Like `node_add`, but also copies all descendants. */
struct node *node_add_copy(struct arena *arena, struct node *parent, const struct node *original);

/*
 * Splits `words` at spaces into a list node that has no parent and the file and line of `location`.
 * Returns NULL if memory runs out.
 */
struct node *node_list_of_words(struct arena *arena, const char *words,
                                const struct node *location);

/* Removes a node from its parent. The node keeps its children and can be attached again. */
void node_detach(struct node *node);

/* Inserts a detached node into `parent` after the child `after`, or first if `after` is NULL. */
void node_attach(struct node *parent, struct node *after, struct node *node);

/* Returns the previous sibling, or NULL. */
struct node *node_before(const struct node *node);

/* Returns the child with this key, or NULL if there is none or `object` is NULL. */
struct node *node_find(const struct node *object, const char *key);

/* Returns the node at which to report a problem: the field if present, otherwise `object`. */
const struct node *node_place(const struct node *object, const char *key);

/* Returns the number of direct children. */
size_t node_count(const struct node *container);

/* Returns a path such as `tracks[2].target`, or "" for the root. */
struct short_string node_path(const struct node *node);

#endif
