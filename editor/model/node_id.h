/*
 * Node ids. An id identifies a node of the edited document, and every copy of it.
 *
 * The compile worker builds a copy of the document, so its results cannot point to the original
 * nodes. An edited tree has no line numbers, so the document stores an id in each node's `line`
 * field instead: the engine keeps that field in copies and reports it in problems. Only this file
 * depends on that.
 */
#ifndef CUELIGHT_EDITOR_MODEL_NODE_ID_H
#define CUELIGHT_EDITOR_MODEL_NODE_ID_H

#include "engine/document/problems.h"

typedef unsigned node_id;

static inline node_id node_get_id(const struct node *node)
{
    return node->line;
}

static inline void node_set_id(struct node *node, node_id id)
{
    node->line = id;
}

/* Returns the id of the node that a problem is about. */
static inline node_id problem_node_id(const struct problem *problem)
{
    return problem->line;
}

#endif
