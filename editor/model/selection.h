/* The objects that the user has picked. A zeroed selection is empty. */
#ifndef CUELIGHT_EDITOR_MODEL_SELECTION_H
#define CUELIGHT_EDITOR_MODEL_SELECTION_H

#include "editor/model/document.h"

struct selection {
    ARRAY_OF(struct node *) nodes; /* by address, for looking up */
    struct node *main;             /* the one that the inspector shows, or NULL */
};

bool selection_has(const struct selection *selection, const struct node *node);
void selection_clear(struct selection *selection);
void selection_free(struct selection *selection);

/* These take NULL, and leave a node out when memory runs out. */
void selection_add(struct selection *selection, const struct node *node);
void selection_only(struct selection *selection, const struct node *node);
void selection_toggle(struct selection *selection, const struct node *node);

/* Drops what is no longer in the document. */
void selection_prune(struct selection *selection, const struct document *document);

#endif
