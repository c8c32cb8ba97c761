/* Turns a document's nodes into structs, by the field tables, and reports all that does not fit. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_BIND_H
#define CUELIGHT_ENGINE_DOCUMENT_BIND_H

#include "engine/document/problems.h"
#include "engine/document/scalar.h"

enum { FORMAT_VERSION = 1 };

/* Reads a document whose root is a `schema` object. NULL after it has reported why not. */
typedef struct node *document_reader(const char *path, const struct schema *schema,
                                     struct arena *arena, struct problems *problems);

struct binder {
    struct arena *arena;
    struct problems *problems;
    struct time_base *time_base;
    document_reader *read_document; /* NULL where other files may not be opened */
};

/* Fills a zeroed object. A field that is wrong keeps its default. */
void bind_object(struct binder *binder, const struct schema *schema, const struct node *node,
                 void *object);

/* False after reporting that the document is from a later Cuelight. */
bool check_format_version(const struct node *document, struct problems *problems);

/* From the arena; NULL after reporting that memory ran out. */
void *binder_new(struct binder *binder, size_t count, size_t item_size);

/* Where a path leads from the file that holds `node`; NULL as above. */
const char *binder_path(struct binder *binder, const struct node *node, const char *path);

#endif
