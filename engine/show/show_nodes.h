/* Helpers for code that writes a show's document. */
#ifndef CUELIGHT_ENGINE_SHOW_SHOW_NODES_H
#define CUELIGHT_ENGINE_SHOW_SHOW_NODES_H

#include "engine/document/node_build.h"

/*
 * Attaches a field that has no parent. It replaces the one with the same key, or else goes before
 * the first that follows it in the field table. Accepts the NULL of a builder that has failed.
 */
void show_set_field(struct node *show, struct node *field);

/* Builds a time or a length in beats. */
struct node *build_beats(struct node_builder *builder, struct node *parent, const char *key,
                         double beats);

/* Builds a time or a length in seconds. */
struct node *build_seconds(struct node_builder *builder, struct node *parent, const char *key,
                           int64_t time_us);

#endif
