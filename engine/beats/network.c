/*
 * A temporal convolutional network. The first layer reduces each row's inputs to a state of 32
 * values. Each of twelve blocks then filters the states of five rows, which lie its dilation apart,
 * and adds the result to the middle one. Together they see ten seconds on each side. The last layer
 * turns a state into the logits of an activation.
 *
 * tools/beats/network.py has the same layers, and writes network_weights.bin.
 */
#include "engine/beats/network.h"

#include <math.h>
#include <string.h>

#include "base/vectorised.h"
#include "engine/beats/network_inputs.h"

enum { CHANNELS = 32, TAPS = 5, WEIGHT_SCALE = 2048 };
enum { OUTPUT_BEAT, OUTPUT_DOWNBEAT, OUTPUT_TRIPLE_TIME, OUTPUT_PERIODS };

_Static_assert(OUTPUT_PERIODS + PERIOD_CLASSES == CHANNELS, "every layer has the same width");

static const size_t dilations[] = {1, 2, 4, 8, 16, 32, 64, 3, 9, 27, 81, 1};

/* The layers in order, as signed 16-bit little-endian values. The build embeds the file. */
extern const unsigned char network_weights_bin[];

struct state {
    float values[CHANNELS];
};

struct layer {
    struct state weights[TAPS * CHANNELS]; /* by input */
    struct state bias;
};

/* Reads the layer at `*cursor`, and moves that to the next one. */
static void read_layer(const unsigned char **cursor, size_t input_count, struct layer *layer)
{
    for (size_t input = 0; input <= input_count; input++) {
        struct state *weights = input < input_count ? &layer->weights[input] : &layer->bias;
        for (size_t i = 0; i < CHANNELS; i++, *cursor += 2) {
            int value = (*cursor)[0] | (*cursor)[1] << 8;
            weights->values[i] =
                (float)(value > INT16_MAX ? value - 0x10000 : value) / WEIGHT_SCALE;
        }
    }
}

VECTORISED static struct state apply(const struct layer *layer, const float *inputs, size_t count)
{
    struct state sum = layer->bias;
    for (size_t input = 0; input < count; input++) {
        for (size_t i = 0; i < CHANNELS; i++) {
            sum.values[i] += inputs[input] * layer->weights[input].values[i];
        }
    }
    return sum;
}

static bool run_first_layer(const unsigned char **cursor, const struct audio_features *features,
                            struct state *states, struct activation *rows)
{
    struct layer layer;
    struct network_inputs inputs;
    if (!network_inputs_init(&inputs, features)) {
        return false;
    }
    read_layer(cursor, NETWORK_INPUTS, &layer);
    for (size_t row = 0; network_inputs_next(&inputs); row++) {
        states[row] = apply(&layer, inputs.values, NETWORK_INPUTS);
        rows[row].attack = inputs.attack;
    }
    network_inputs_free(&inputs);
    return true;
}

static void run_block(const unsigned char **cursor, size_t dilation, const struct state *states,
                      struct state *results, size_t count)
{
    struct layer filter;
    struct layer mixer;
    read_layer(cursor, TAPS * CHANNELS, &filter);
    read_layer(cursor, CHANNELS, &mixer);
    for (size_t row = 0; row < count; row++) {
        float window[TAPS * CHANNELS] = {0};
        for (size_t tap = 0; tap < TAPS; tap++) {
            size_t source = row + tap * dilation - TAPS / 2 * dilation; /* wraps before the start */
            if (source < count) {
                memcpy(&window[tap * CHANNELS], &states[source], sizeof *states);
            }
        }
        struct state hidden = apply(&filter, window, COUNT_OF(window));
        for (size_t i = 0; i < CHANNELS; i++) {
            hidden.values[i] = MAX(0, hidden.values[i]);
        }
        results[row] = apply(&mixer, hidden.values, CHANNELS);
        for (size_t i = 0; i < CHANNELS; i++) {
            results[row].values[i] += states[row].values[i];
        }
    }
}

static float sigmoid(float logit)
{
    return 1 / (1 + expf(-logit));
}

static void softmax(const float *logits, float *probabilities, size_t count)
{
    float largest = logits[0];
    float sum = 0;
    for (size_t i = 0; i < count; i++) {
        largest = MAX(largest, logits[i]);
    }
    for (size_t i = 0; i < count; i++) {
        probabilities[i] = expf(logits[i] - largest);
        sum += probabilities[i];
    }
    for (size_t i = 0; i < count; i++) {
        probabilities[i] /= sum;
    }
}

static void run_last_layer(const unsigned char **cursor, const struct state *states, size_t count,
                           struct activation *rows)
{
    struct layer layer;
    read_layer(cursor, CHANNELS, &layer);
    for (size_t row = 0; row < count; row++) {
        struct state logits = apply(&layer, states[row].values, CHANNELS);
        rows[row].beat = sigmoid(logits.values[OUTPUT_BEAT]);
        rows[row].downbeat = sigmoid(logits.values[OUTPUT_DOWNBEAT]);
        rows[row].triple_time = sigmoid(logits.values[OUTPUT_TRIPLE_TIME]);
        softmax(&logits.values[OUTPUT_PERIODS], rows[row].periods, PERIOD_CLASSES);
    }
}

bool network_run(const struct audio_features *features, const atomic_bool *is_cancelled,
                 struct activations *activations, struct error *error)
{
    const unsigned char *cursor = network_weights_bin;
    size_t count = features->rows.count;
    struct state *states = array_new(count, sizeof *states);
    struct state *results = array_new(count, sizeof *results);
    struct activation *rows = array_new(count, sizeof *rows);
    *activations = (struct activations){rows, count};
    bool is_ok = (states && results && rows && run_first_layer(&cursor, features, states, rows)) ||
                 FAIL_NO_MEMORY(error);
    for (size_t block = 0; is_ok && block < COUNT_OF(dilations); block++) {
        run_block(&cursor, dilations[block], states, results, count);
        struct state *spare = states;
        states = results;
        results = spare;
        is_ok = !is_cancelled || !*is_cancelled || FAIL(error, "cancelled");
    }
    free(results);
    if (is_ok) {
        run_last_layer(&cursor, states, count, rows);
    }
    free(states);
    return is_ok;
}

const struct activation *activation_at(const struct activations *activations, double time_s)
{
    size_t row = (size_t)lround(fmax(0, time_s) * FEATURE_ROWS_PER_SECOND);
    return &activations->rows[MIN(row, activations->count - 1)];
}

double beat_probability_at(const struct activations *activations, double time_s)
{
    double position = time_s * FEATURE_ROWS_PER_SECOND;
    if (position < 0 || position + 1 >= (double)activations->count) {
        return 0;
    }
    const struct activation *before = &activations->rows[(size_t)position];
    return before->beat + (position - floor(position)) * (before[1].beat - before->beat);
}
