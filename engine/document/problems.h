/* Everything that is wrong with a show, gathered in one run. A zeroed list is empty. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_PROBLEMS_H
#define CUELIGHT_ENGINE_DOCUMENT_PROBLEMS_H

#include "base/array.h"
#include "engine/document/node.h"

enum { PROBLEMS_KEPT = 1000 }; /* further ones are only counted */

struct problem {
    bool is_error;
    const struct node *node; /* or NULL; it lives as long as its document does */
    unsigned line;
    size_t order;
    char *message;  /* "file:line: path: what; cure" */
    size_t what_at; /* where "what" starts in it */
};

struct problems {
    ARRAY_OF(struct problem) list;
    size_t errors, warnings;
};

void problems_error(struct problems *problems, const struct node *at, const char *format, ...)
    PRINTF_LIKE(3);
void problems_warning(struct problems *problems, const struct node *at, const char *format, ...)
    PRINTF_LIKE(3);

/* An error that has no node: its message says where. */
void problems_add(struct problems *problems, const struct error *error);
void problems_no_memory(struct problems *problems);

/* Whether a field has an error already, so that what follows from it need not be reported too. */
bool problems_with(const struct problems *problems, const struct node *object, const char *key);

/* Whether a field is written, and was read without an error. */
static inline bool problems_accept(const struct problems *problems, const struct node *object,
                                   const char *key)
{
    return node_find(object, key) && !problems_with(problems, object, key);
}

/* Whether the latest error lies in an object, or may do. */
bool problems_end_within(const struct problems *problems, const struct node *object);

/* By file and line. */
void problems_sort(struct problems *problems);
void problems_free(struct problems *problems);

#endif
