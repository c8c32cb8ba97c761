/* Making documents in code. After a failure the calls do nothing, so check `failed` once. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NODE_BUILD_H
#define CUELIGHT_ENGINE_DOCUMENT_NODE_BUILD_H

#include <stdbool.h>

#include "engine/document/node.h"

struct node_builder {
    struct arena *arena;
    const char *file; /* that the nodes are said to be in; it must outlive them */
    bool failed;      /* memory ran out */
};

/* Each adds to the end of `parent`, or makes a root where that is NULL. `key` is NULL in a list. */
struct node *build_object(struct node_builder *builder, struct node *parent, const char *key);
struct node *build_list(struct node_builder *builder, struct node *parent, const char *key);
struct node *build_text(struct node_builder *builder, struct node *parent, const char *key,
                        const char *text);
struct node *build_number(struct node_builder *builder, struct node *parent, const char *key,
                          const char *text);

/* With up to six decimals, and no more than it needs. */
struct node *build_decimal(struct node_builder *builder, struct node *parent, const char *key,
                           double value);
struct short_string format_decimal(double value);

/* The copy and all within it stay in their own files, so their paths lead where they did. */
struct node *build_copy(struct node_builder *builder, struct node *parent, const char *key,
                        const struct node *original);

#endif
