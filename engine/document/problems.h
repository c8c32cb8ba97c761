/* Collects all the errors and warnings in a show. A zeroed list is empty. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_PROBLEMS_H
#define CUELIGHT_ENGINE_DOCUMENT_PROBLEMS_H

#include "base/array.h"
#include "engine/document/node.h"

enum { PROBLEMS_KEPT = 1000 }; /* further problems are counted but not stored */

struct problem {
    bool is_error;
    const struct node *node; /* may be NULL; owned by its document */
    node_id node_id;
    unsigned line;
    size_t order;
    char *message;             /* "file:line: path: description; hint" */
    size_t description_offset; /* offset of the description in `message` */
};

struct problems {
    ARRAY_OF(struct problem) list;
    size_t errors, warnings;
};

/* Both record a problem at node `at`, prefixed with its file, line and path. */
void problems_error(struct problems *problems, const struct node *at, const char *format, ...)
    PRINTF_LIKE(3);
void problems_warning(struct problems *problems, const struct node *at, const char *format, ...)
    PRINTF_LIKE(3);

/* The type of those two, for a check whose caller decides how serious its findings are. */
typedef void problem_recorder(struct problems *problems, const struct node *at, const char *format,
                              ...) PRINTF_LIKE(3);

/* Records an error that has no node. Its message must include the location. */
void problems_add(struct problems *problems, const struct error *error);
void problems_no_memory(struct problems *problems);

/* Adds copies of the problems in `more`. The copies keep their locations, but not the node
 * pointers. */
void problems_append(struct problems *problems, const struct problems *more);

/* Returns true if the field already has an error, so that follow-on errors can be suppressed. */
bool problems_with(const struct problems *problems, const struct node *object, const char *key);

/* Returns true if the field is present and has no error. */
static inline bool problems_accept(const struct problems *problems, const struct node *object,
                                   const char *key)
{
    return node_find(object, key) && !problems_with(problems, object, key);
}

/* Returns true if the most recent error is inside `object`, or its location is unknown. */
bool problems_end_within(const struct problems *problems, const struct node *object);

/* Returns the message of the first error, or `fallback` if none was kept. */
const char *problems_first_error(const struct problems *problems, const char *fallback);

/* Sorts by file, then by line. */
void problems_sort(struct problems *problems);
void problems_free(struct problems *problems);

#endif
