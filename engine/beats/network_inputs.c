/*
 * Each group of bands gives its level, and three kinds of spectral flux, the rise in level that
 * marks an attack. The pitches give how much the bass note, the chord and the notes above change
 * across the row, over spans from 160 ms to 1.3 s.
 */
#include "engine/beats/network_inputs.h"

#include <math.h>
#include <string.h>

#include "base/vectorised.h"

#define KNEE 0.002F /* -54 dB: the fraction of the reference below which the logarithm flattens */

enum { MIN_REFERENCE = FEATURE_FULL_SCALE - 54 * FEATURE_STEPS_PER_DB, ROWS_PER_FALL = 16 };
enum { NOTES = 12, BASS_PITCHES = 20 };

static const uint8_t group_edges[BAND_GROUPS + 1] = {0,  2,  4,  7,  11, 16,           24,
                                                     32, 40, 48, 56, 64, FEATURE_BANDS};

/* The reference follows the peaks, and falls by 1.6 dB a second on both sides of each. */
static void find_references(const struct audio_features *features, uint8_t *references)
{
    size_t count = features->rows.count;
    int held = 0;
    for (size_t row = 0; row < count; row++) {
        int peak = MAX(feature_peak_level(&features->rows.items[row]), MIN_REFERENCE);
        held = MAX(held - 1, peak * ROWS_PER_FALL);
        references[row] = (uint8_t)((held + ROWS_PER_FALL - 1) / ROWS_PER_FALL);
    }
    for (size_t row = count; row-- > 0;) {
        held = MAX(held - 1, references[row] * ROWS_PER_FALL);
        references[row] = (uint8_t)((held + ROWS_PER_FALL - 1) / ROWS_PER_FALL);
    }
}

bool network_inputs_init(struct network_inputs *self, const struct audio_features *features)
{
    *self = (struct network_inputs){.features = features,
                                    .references = array_new(features->rows.count, sizeof(uint8_t))};
    if (!self->references) {
        return false;
    }
    find_references(features, self->references);
    for (int steps = 0; steps <= UINT8_MAX; steps++) {
        float fraction = features->magnitudes[UINT8_MAX - steps] / features->magnitudes[UINT8_MAX];
        self->logarithms[steps] = log1pf(fraction / KNEE);
        self->roots[steps] = sqrtf(fraction);
    }
    return true;
}

void network_inputs_free(struct network_inputs *self)
{
    free(self->references);
    *self = (struct network_inputs){0};
}

/* Returns the levels at an offset from a row, which are 0 outside the track. */
static const struct feature_levels *levels_at(const struct network_inputs *self, size_t row,
                                              int offset)
{
    static const struct feature_levels silence;
    row += (size_t)offset; /* wraps before the start */
    return row < self->features->rows.count ? &self->features->rows.items[row] : &silence;
}

static float compress(const float *table, int reference, int level)
{
    return table[MAX(0, reference - level)];
}

static void measure_bands(const struct network_inputs *self, size_t row, float *inputs)
{
    const uint8_t *now = levels_at(self, row, 0)->bands;
    const uint8_t *last = levels_at(self, row, -1)->bands;
    const uint8_t *earlier = levels_at(self, row, -2)->bands;
    const int reference = self->references[row];
    for (size_t group = 0; group < BAND_GROUPS; group++) {
        float sums[4] = {0};
        for (int band = group_edges[group]; band < group_edges[group + 1]; band++) {
            /* Against the loudest neighbour, vibrato does not count as an attack. */
            int nearby = MAX(earlier[MAX(band - 1, 0)], earlier[MIN(band + 1, FEATURE_BANDS - 1)]);
            float level = compress(self->logarithms, reference, now[band]);
            float rises[] = {level - compress(self->logarithms, reference, last[band]),
                             level -
                                 compress(self->logarithms, reference, MAX(nearby, earlier[band])),
                             4 * (compress(self->roots, reference, now[band]) -
                                  compress(self->roots, reference, earlier[band]))};
            sums[0] += level / 4;
            for (size_t i = 0; i < COUNT_OF(rises); i++) {
                sums[i + 1] += MAX(0, rises[i]);
            }
        }
        for (size_t i = 0; i < COUNT_OF(sums); i++) {
            inputs[i * BAND_GROUPS + group] =
                sums[i] / (float)(group_edges[group + 1] - group_edges[group]);
        }
    }
}

/* Adds how far each pitch stands above those two semitones away, which leaves out the drums. */
VECTORISED static void add_tones(const struct network_inputs *self, size_t row, int offset,
                                 float *restrict tones)
{
    const uint8_t *levels = levels_at(self, row, offset)->pitches;
    float roots[FEATURE_PITCHES + 4];
    float *root = roots + 2;
    for (int pitch = 0; pitch < FEATURE_PITCHES; pitch++) {
        root[pitch] = compress(self->roots, self->references[row], levels[pitch]);
    }
    root[-1] = root[-2] = root[2];
    root[FEATURE_PITCHES] = root[FEATURE_PITCHES + 1] = root[FEATURE_PITCHES - 3];
    for (int pitch = 0; pitch < FEATURE_PITCHES; pitch++) {
        tones[pitch] += MAX(0, root[pitch] - 0.45F * (root[pitch - 2] + root[pitch + 2]));
    }
}

/* Returns the distance between the chroma, the tones folded into one octave, of two spans. */
static float chroma_distance(const float *before, const float *after, int pitch_count, float noise)
{
    float dot_product = 0;
    float before_norm = 0;
    float after_norm = 0;
    for (int note = 0; note < NOTES; note++) {
        float early = noise;
        float late = noise;
        for (int pitch = note; pitch < pitch_count; pitch += NOTES) {
            early += before[pitch] * before[pitch];
            late += after[pitch] * after[pitch];
        }
        dot_product += early * late;
        before_norm += early * early;
        after_norm += late * late;
    }
    return sqrtf(2 * MAX(0, 1 - dot_product / sqrtf(before_norm * after_norm)));
}

static float new_note_fraction(const float *before, const float *after, float noise)
{
    float added = 0;
    float total = noise;
    for (int pitch = BASS_PITCHES; pitch < FEATURE_PITCHES; pitch++) {
        added += MAX(0, after[pitch] - before[pitch]);
        total += after[pitch];
    }
    return added / total;
}

static void measure_pitches(const struct network_inputs *self, size_t row, float *inputs)
{
    float before[FEATURE_PITCHES] = {0};
    float after[FEATURE_PITCHES] = {0};
    for (int span = 0, count = 0; span < HARMONY_SPANS; span++) {
        for (; count < 2 << span; count++) {
            add_tones(self, row, -(count + 1) * FEATURE_PITCH_ROWS, before);
            add_tones(self, row, (count + 1) * FEATURE_PITCH_ROWS, after);
        }
        float noise = 0.04F * (float)count;
        *inputs++ = chroma_distance(before, after, BASS_PITCHES, noise * noise);
        *inputs++ = chroma_distance(before, after, FEATURE_PITCHES, noise * noise);
        *inputs++ = 2 * new_note_fraction(before, after, 4 * noise);
    }
    float now[FEATURE_PITCHES] = {0};
    add_tones(self, row, 0, now);
    memset(inputs, 0, PITCH_REGISTERS * sizeof *inputs);
    for (int pitch = 0; pitch < FEATURE_PITCHES; pitch++) {
        inputs[pitch * PITCH_REGISTERS / FEATURE_PITCHES] += now[pitch];
    }
}

bool network_inputs_next(struct network_inputs *self)
{
    size_t row = self->next_row++;
    if (row >= self->features->rows.count) {
        return false;
    }
    measure_bands(self, row, self->values);
    self->attack = 0;
    for (size_t i = BAND_INPUTS - BAND_GROUPS; i < BAND_INPUTS; i++) {
        self->attack += self->values[i];
    }
    if (row % FEATURE_PITCH_ROWS == 0) {
        measure_pitches(self, row, self->values + BAND_INPUTS);
    }
    return true;
}
