/* The objects that the user has selected. A zeroed selection is empty. */
#ifndef CUELIGHT_EDITOR_MODEL_SELECTION_H
#define CUELIGHT_EDITOR_MODEL_SELECTION_H

#include "editor/model/document.h"

struct selection {
    ARRAY_OF(struct node *) nodes; /* sorted by address, for binary search */
    struct node *primary;          /* the one shown in the inspector, or NULL */
};

bool selection_has(const struct selection *selection, const struct node *node);
void selection_clear(struct selection *selection);
void selection_free(struct selection *selection);

/* Frees the selection, and takes ownership of `other` in its place. */
void selection_replace(struct selection *selection, struct selection other);

/* These accept a NULL node. If out of memory, the node is not added. */
void selection_add(struct selection *selection, const struct node *node);
void selection_set(struct selection *selection, const struct node *node);
void selection_toggle(struct selection *selection, const struct node *node);

/* Removes the nodes that are no longer in the document. */
void selection_prune(struct selection *selection, const struct document *document);

/* Returns a number that changes when the selection does. */
uint64_t selection_hash(const struct selection *selection);

#endif
