/*
 * A document as it was written: order, spellings and lines. JSON and XML both read into this tree
 * and write from it, which is why they convert into each other without loss.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NODE_H
#define CUELIGHT_ENGINE_DOCUMENT_NODE_H

#include "base/arena.h"
#include "base/text.h"

enum node_kind { NODE_OBJECT, NODE_LIST, NODE_TEXT, NODE_NUMBER, NODE_FLAG, NODE_NULL };

struct node {
    enum node_kind kind;
    unsigned line;
    const char *file;
    const char *key;  /* within an object, else NULL */
    const char *text; /* a scalar's spelling, else NULL */
    struct node *parent, *first_child, *last_child, *next;
};

/* Copies `like`, with its key and text, to the end of `parent` (if any). NULL without memory. */
struct node *node_add(struct arena *arena, struct node *parent, const struct node *like);

/* The same, with all that is inside. */
struct node *node_add_copy(struct arena *arena, struct node *parent, const struct node *original);

/* A list of the texts between the spaces of `words`, in no document, but on the line of
 * `beside`. */
struct node *node_list_of_words(struct arena *arena, const char *words, const struct node *beside);

/* Takes a node out of its parent. It stays whole, and can be put back. */
void node_detach(struct node *node);

/* Puts a detached node into `parent`, after one of its children, or first where that is NULL. */
void node_attach(struct node *parent, struct node *after, struct node *node);

/* The sibling before it, or NULL. */
struct node *node_before(const struct node *node);

/* NULL where `object` is NULL or lacks the key. */
struct node *node_find(const struct node *object, const char *key);

/* The field where it is written, else its object: the place to report a problem with it. */
const struct node *node_place(const struct node *object, const char *key);

size_t node_count(const struct node *container);

/* As in `tracks[2].target`; empty for the root. */
struct short_string node_path(const struct node *node);

#endif
