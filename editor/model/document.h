/*
 * The show being edited: its node tree and its undo history.
 *
 * No node is freed before the document is, so node pointers stay valid, and a change only needs to
 * record a node's previous position or value. Every node has an id (see node_id.h). A rig from a
 * separate file is attached to the same tree.
 */
#ifndef CUELIGHT_EDITOR_MODEL_DOCUMENT_H
#define CUELIGHT_EDITOR_MODEL_DOCUMENT_H

#include "engine/document/node_build.h"
#include "engine/show/show.h"

/*
 * One move or value change. It stores the state that the node is not in, so swapping the two either
 * applies or undoes the change.
 */
struct change {
    struct node *node;
    bool is_move;
    struct node *parent, *after; /* for a move; a NULL parent means removed from the tree */
    enum node_kind kind;
    const char *text, *file;
};

/* The changes that one undo reverts. */
struct step {
    const char *name; /* such as "Move" */
    size_t end;       /* index after its last change */
    uint64_t state;   /* identifies the document's state after this step */
};

struct document {
    struct arena arena;
    struct node *root;
    struct node_builder builder; /* builds nodes to insert */

    ARRAY_OF(struct change) changes, pending;
    ARRAY_OF(struct step) steps;
    size_t steps_done;
    node_id last_id;
    uint64_t revision; /* incremented by every change, undo and redo */
};

/* Takes ownership of the arena that holds `root`. The document must not be moved afterwards. */
void document_init(struct document *document, struct arena *arena, struct node *root);
void document_free(struct document *document);

/*
 * These edits change the tree immediately, and stay pending until `document_commit`. They accept
 * the NULL nodes that a builder returns when it is out of memory.
 */

/* Inserts a new node, or moves an existing one, after the child `after`; first if that is NULL. */
void document_insert(struct document *document, struct node *parent, struct node *after,
                     struct node *node);
void document_append(struct document *document, struct node *parent, struct node *node);
void document_remove(struct document *document, struct node *node);

/*
 * Sets a scalar to a copy of `text`. `file` is the file that a path is relative to; NULL leaves it
 * unchanged.
 */
void document_set_value(struct document *document, struct node *node, enum node_kind kind,
                        const char *text, const char *file);

/* Makes the pending changes one undo step. If memory ran out, reverts them and returns false. */
bool document_commit(struct document *document, const char *name);

/* Reverts the pending changes. */
void document_revert_pending(struct document *document);

/* These return the name of the step that would be undone or redone, or NULL if there is none. */
const char *document_undo_name(const struct document *document);
const char *document_redo_name(const struct document *document);

/* These revert any pending changes first. */
void document_undo(struct document *document);
void document_redo(struct document *document);

/* Returns a number that identifies the current undo step. It is 0 before the first edit. */
uint64_t document_state(const struct document *document);

/* Returns whether `node` is currently in the tree. */
bool document_contains(const struct document *document, const struct node *node);

/* Returns the node with that id, or NULL if it is not in the tree. */
struct node *document_find(const struct document *document, node_id id);

#endif
