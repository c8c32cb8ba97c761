/*
 * What the beat network sees of each row. The inputs do not depend on a recording's level or key.
 * A change to them needs new weights, from `./run train`.
 */
#ifndef CUELIGHT_ENGINE_BEATS_NETWORK_INPUTS_H
#define CUELIGHT_ENGINE_BEATS_NETWORK_INPUTS_H

#include "engine/audio/audio_features.h"

enum { BAND_GROUPS = 12, BAND_INPUTS = 4 * BAND_GROUPS };
enum { HARMONY_SPANS = 4, PITCH_REGISTERS = 4, PITCH_INPUTS = 3 * HARMONY_SPANS + PITCH_REGISTERS };
enum { NETWORK_INPUTS = BAND_INPUTS + PITCH_INPUTS };

struct network_inputs {
    float values[NETWORK_INPUTS]; /* about 0 in silence, and seldom above 2 */
    float attack;                 /* the sum of those values that favour loud attacks */

    const struct audio_features *features;
    size_t next_row;
    uint8_t *references; /* by row, the level that the others are measured against */

    /* By decibels below the reference, in the steps of a level. */
    float logarithms[UINT8_MAX + 1], roots[UINT8_MAX + 1];
};

/* Returns false if memory runs out. `features` must outlive it. */
bool network_inputs_init(struct network_inputs *self, const struct audio_features *features);
void network_inputs_free(struct network_inputs *self);

/* Computes the next row's `values`. Returns false at the end of the track. */
bool network_inputs_next(struct network_inputs *self);

#endif
