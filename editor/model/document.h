/*
 * A show being edited: its tree of nodes, and every change ever made to it.
 *
 * No node is freed while the document lives, so a pointer to one stays good, and a change only has
 * to remember where a node was or what it said. Each node's `line` is a number of its own, which
 * its copies share. A separate rig is grafted into the tree.
 */
#ifndef CUELIGHT_EDITOR_MODEL_DOCUMENT_H
#define CUELIGHT_EDITOR_MODEL_DOCUMENT_H

#include "editor/model/node_id.h"
#include "engine/document/node_build.h"
#include "engine/show/show.h"

/* Holds the other of two states of a node. Flipping it does the change, or undoes it. */
struct change {
    struct node *node;
    bool is_move;
    struct node *parent, *after; /* of a move; no parent is out of the tree */
    enum node_kind kind;
    const char *text, *file;
};

/* The changes that one undo takes back. */
struct step {
    const char *name; /* such as "Move" */
    size_t end;       /* in the list of changes */
    uint64_t state;   /* names the document after it */
};

struct document {
    struct arena arena;
    struct node *root;
    struct node_builder builder; /* for nodes to insert */

    ARRAY_OF(struct change) changes, pending;
    ARRAY_OF(struct step) steps;
    size_t steps_done;
    node_id last_id;
    uint64_t revision; /* goes up at every change, done or undone */
};

/* Takes over the arena that holds `root`. The document must then stay where it is. */
void document_init(struct document *document, struct arena *arena, struct node *root);
void document_free(struct document *document);

/* These change the tree at once, and stay pending. They take the NULL of a failed builder. */

/* Puts a new node, or one from elsewhere in the tree, after a child of `parent`, or else first. */
void document_insert(struct document *document, struct node *parent, struct node *after,
                     struct node *node);
void document_append(struct document *document, struct node *parent, struct node *node);
void document_remove(struct document *document, struct node *node);

/* The text is copied. `file` is what a path is relative to, or NULL to keep that. */
void document_respell(struct document *document, struct node *node, enum node_kind kind,
                      const char *text, const char *file);

/* Makes the pending changes one step. If memory ran out it takes them back, and is false. */
bool document_commit(struct document *document, const char *name);
void document_abandon(struct document *document);

/* The step that it would take back or do again, or NULL. */
const char *document_undo_name(const struct document *document);
const char *document_redo_name(const struct document *document);
void document_undo(struct document *document);
void document_redo(struct document *document);

/* The same whenever undo or redo has led to the same step. It starts at 0. */
uint64_t document_state(const struct document *document);

bool document_holds(const struct document *document, const struct node *node);

/* The node in the tree with that number, or NULL. */
struct node *document_find(const struct document *document, node_id id);

#endif
