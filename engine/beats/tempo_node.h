/* Converts beats and bars into a show's "tempo" object. */
#ifndef CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H
#define CUELIGHT_ENGINE_BEATS_TEMPO_NODE_H

#include "engine/beats/beats.h"
#include "engine/document/node_build.h"
#include "engine/document/tempo.h"

/*
 * Builds a node with the key "tempo" and no parent. It lists the beats or, if `steady`, gives the
 * constant tempo that fits them best, and it has their bars. Requires at least two beats. Check
 * `builder->failed`.
 */
struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady);

/* Adds the fields for bars to a tempo that has none. Set the first three members. */
struct bar_writer {
    struct node_builder *builder;
    struct node *tempo;
    int beats_per_bar; /* at first the usual metre, then that of the latest bar */
    int beat;          /* where that metre started */
    bool has_started;
};

/* Says that bars of this length start on `beat`, which must be later than in the previous call. */
void bar_writer_add(struct bar_writer *writer, int beat, int beats_per_bar);

#endif
