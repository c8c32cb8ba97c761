/* Converts a document's nodes into structs, using the field tables, and reports every error. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_BIND_H
#define CUELIGHT_ENGINE_DOCUMENT_BIND_H

#include "engine/document/problems.h"
#include "engine/document/scalar.h"

enum { FORMAT_VERSION = 1 };

/*
 * Reads a file whose root is a `schema` object. Returns a tree that `arena` owns, or NULL after
 * adding the reason to `problems`.
 */
typedef struct node *document_reader(const char *path, const struct schema *schema,
                                     struct arena *arena, struct problems *problems);

struct binder {
    struct arena *arena;
    struct problems *problems;
    struct time_base *time_base;
    document_reader *read_document; /* NULL if other files must not be opened */
};

/* Fills a zeroed `object` from `node`. An invalid field is reported and keeps its default. */
void bind_object(struct binder *binder, const struct schema *schema, const struct node *node,
                 void *object);

/* Returns false, and reports an error, if the document needs a newer version of Cuelight. */
bool check_format_version(const struct node *document, struct problems *problems);

/* Allocates zeroed items in the arena. Returns NULL, and reports it, if memory runs out. */
void *binder_new(struct binder *binder, size_t count, size_t item_size);

/* Resolves `path` relative to the file that contains `node`. Allocates as `binder_new` does. */
const char *binder_path(struct binder *binder, const struct node *node, const char *path);

#endif
