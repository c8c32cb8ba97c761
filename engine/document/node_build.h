/*
 * Builds documents in code. After a failure, calls do nothing and return NULL, so check `failed`
 * once at the end.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_NODE_BUILD_H
#define CUELIGHT_ENGINE_DOCUMENT_NODE_BUILD_H

#include <stdbool.h>

#include "engine/document/node.h"

struct node_builder {
    struct arena *arena;
    const char *file; /* file name given to new nodes; must outlive them */
    bool failed;      /* memory ran out */
};

/*
 * Each appends a node to `parent`, or creates a root if `parent` is NULL, and returns it. The arena
 * owns the node. `key` is NULL for a list item.
 */
struct node *build_object(struct node_builder *builder, struct node *parent, const char *key);
struct node *build_list(struct node_builder *builder, struct node *parent, const char *key);
struct node *build_text(struct node_builder *builder, struct node *parent, const char *key,
                        const char *text);
struct node *build_number(struct node_builder *builder, struct node *parent, const char *key,
                          const char *text);
struct node *build_flag(struct node_builder *builder, struct node *parent, const char *key,
                        bool value);

/* Both write at most six decimal places, with no trailing zeros. */
struct node *build_decimal(struct node_builder *builder, struct node *parent, const char *key,
                           double value);
struct short_string format_decimal(double value);

/* Makes a deep copy. Copied nodes keep their file names, so relative paths still resolve. */
struct node *build_copy(struct node_builder *builder, struct node *parent, const char *key,
                        const struct node *original);

#endif
