/* Found beats, as a show's "tempo". */
#ifndef CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H
#define CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H

#include "engine/beats/beats.h"
#include "engine/document/node_build.h"

/*
 * For two or more beats. It lists them, or with `steady` gives the one tempo that fits them best.
 * The node has its key and no parent.
 */
struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady);

#endif
