/* Converts detected beats into a show's "tempo" object. */
#ifndef CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H
#define CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H

#include "engine/beats/beats.h"
#include "engine/document/node_build.h"

/*
 * Builds a node with the key "tempo" and no parent. It lists the beats or, if `steady`, gives the
 * constant tempo that fits them best. Requires at least two beats. Check `builder->failed`.
 */
struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady);

#endif
