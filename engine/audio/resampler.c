/*
 * Each output sample is a weighted mean of the input around its time. The weights are a sinc in a
 * Blackman window, which a table holds for evenly spaced fractions of an input sample. The time is
 * kept as an exact fraction, so it never drifts.
 */
#include "engine/audio/resampler.h"

#include <math.h>
#include <string.h>

#include "base/array.h"

#define CUTOFF 0.95 /* of the lower rate's Nyquist frequency */

/* The reach and the phases are counted at the lower rate. */
enum { REACH = 32, PHASES = 128, BLOCK_SAMPLES = 256 };

struct resampler {
    int input_rate, output_rate;
    sample_source *source;
    void *context;

    size_t reach, phases;
    float *weights; /* `phases` + 1 rows of 2 * `reach` */

    struct stereo *input;
    size_t first, count; /* the first sample under the filter; and all that `input` holds */
    int remainder;       /* the fraction of an input sample, times `output_rate` */
};

static double weight_at(double distance, double reach, double bandwidth)
{
    double angle = M_PI * distance * bandwidth;
    double turn = M_PI * distance / reach;
    return (angle == 0 ? 1 : sin(angle) / angle) * (0.42 + 0.5 * cos(turn) + 0.08 * cos(2 * turn));
}

static void fill_weights(struct resampler *resampler, double bandwidth)
{
    size_t taps = 2 * resampler->reach;
    for (size_t phase = 0; phase <= resampler->phases; phase++) {
        float *row = resampler->weights + phase * taps;
        double centre = (double)resampler->reach - 1 + (double)phase / (double)resampler->phases;
        float sum = 0;
        for (size_t i = 0; i < taps; i++) {
            row[i] = (float)weight_at((double)i - centre, (double)resampler->reach, bandwidth);
            sum += row[i];
        }
        for (size_t i = 0; i < taps; i++) {
            row[i] /= sum;
        }
    }
}

struct resampler *resampler_new(int input_rate, int output_rate, sample_source *source,
                                void *context)
{
    struct resampler *resampler = calloc(1, sizeof *resampler);
    if (!resampler) {
        return NULL;
    }
    *resampler = (struct resampler){input_rate, output_rate, source, .context = context};
    if (input_rate == output_rate) {
        return resampler;
    }
    double ratio = fmin(1, (double)output_rate / input_rate);
    resampler->reach = (size_t)ceil(REACH / ratio);
    resampler->phases = (size_t)ceil(PHASES * ratio);
    resampler->weights = array_new((resampler->phases + 1) * 2 * resampler->reach, sizeof(float));
    resampler->input = array_new(2 * resampler->reach + BLOCK_SAMPLES, sizeof(struct stereo));
    if (!resampler->weights || !resampler->input) {
        resampler_free(resampler);
        return NULL;
    }
    fill_weights(resampler, CUTOFF * ratio);
    return resampler;
}

void resampler_free(struct resampler *resampler)
{
    if (resampler) {
        free(resampler->weights);
        free(resampler->input);
        free(resampler);
    }
}

size_t resampler_reach(const struct resampler *resampler)
{
    return resampler->reach;
}

void resampler_restart(struct resampler *resampler)
{
    resampler->first = resampler->count = 0;
    resampler->remainder = 0;
}

/* The first sample also stands for those before it. Silence there would make the filter ring. */
static void read_first_sample(struct resampler *resampler)
{
    resampler->source(resampler->context, resampler->input, 1);
    for (resampler->count = 1; resampler->count < resampler->reach; resampler->count++) {
        resampler->input[resampler->count] = resampler->input[0];
    }
}

static void read_input(struct resampler *resampler)
{
    while (resampler->count - resampler->first < 2 * resampler->reach) {
        resampler->count -= resampler->first;
        memmove(resampler->input, resampler->input + resampler->first,
                resampler->count * sizeof *resampler->input);
        resampler->first = 0;
        resampler->source(resampler->context, resampler->input + resampler->count, BLOCK_SAMPLES);
        resampler->count += BLOCK_SAMPLES;
    }
}

static struct stereo filter(const struct resampler *resampler)
{
    size_t taps = 2 * resampler->reach;
    size_t scaled = (size_t)resampler->remainder * resampler->phases;
    size_t rate = (size_t)resampler->output_rate;
    const float *row = resampler->weights + scaled / rate * taps;
    float fraction = (float)(scaled % rate) / (float)rate;
    const struct stereo *input = resampler->input + resampler->first;
    struct stereo sum = {0, 0};
    for (size_t i = 0; i < taps; i++) {
        float weight = row[i] + fraction * (row[taps + i] - row[i]);
        sum.left += weight * input[i].left;
        sum.right += weight * input[i].right;
    }
    return sum;
}

void resampler_read(struct resampler *resampler, struct stereo *samples, size_t count)
{
    if (resampler->input_rate == resampler->output_rate) {
        resampler->source(resampler->context, samples, count);
        return;
    }
    if (resampler->count == 0) {
        read_first_sample(resampler);
    }
    for (size_t i = 0; i < count; i++) {
        read_input(resampler);
        samples[i] = filter(resampler);
        resampler->remainder += resampler->input_rate;
        resampler->first += (size_t)(resampler->remainder / resampler->output_rate);
        resampler->remainder %= resampler->output_rate;
    }
}
