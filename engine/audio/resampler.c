#include "engine/audio/resampler.h"

#include <samplerate.h>

#include "base/array.h"

/* libsamplerate's medium sinc filter reaches 46 samples to each side, at the lower rate. */
enum { REACH = 48, BLOCK_SAMPLES = 256 };

struct resampler {
    sample_source *source;
    void *context;
    SRC_STATE *converter; /* NULL for equal rates */
    double ratio;
    size_t reach;

    /*
     * The converter takes what precedes its input as silence, which would make the filter ring. So
     * the first sample is repeated for a lead-in that is a whole number of samples at both rates.
     */
    size_t lead_in_input, lead_in_output, repeats_left;
    bool has_started;
    struct stereo input[BLOCK_SAMPLES];
};

static long supply_input(void *context, float **data)
{
    struct resampler *resampler = context;
    size_t count = MIN(resampler->repeats_left, BLOCK_SAMPLES);
    resampler->repeats_left -= count;
    if (count == 0) {
        count = BLOCK_SAMPLES;
        resampler->source(resampler->context, resampler->input, count);
    }
    *data = (float *)resampler->input;
    return (long)count;
}

static int greatest_common_divisor(int a, int b)
{
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

struct resampler *resampler_new(int input_rate, int output_rate, sample_source *source,
                                void *context)
{
    struct resampler *resampler = calloc(1, sizeof *resampler);
    if (!resampler) {
        return NULL;
    }
    *resampler = (struct resampler){source, context, .ratio = (double)output_rate / input_rate};
    if (input_rate == output_rate) {
        return resampler;
    }
    int divisor = greatest_common_divisor(input_rate, output_rate);
    resampler->reach = (size_t)(REACH / MIN(1, resampler->ratio));
    size_t cycles = resampler->reach / (size_t)(input_rate / divisor) + 1;
    resampler->lead_in_input = cycles * (size_t)(input_rate / divisor);
    resampler->lead_in_output = cycles * (size_t)(output_rate / divisor);
    resampler->converter =
        src_callback_new(supply_input, SRC_SINC_MEDIUM_QUALITY, 2, NULL, resampler);
    if (!resampler->converter) {
        free(resampler);
        return NULL;
    }
    return resampler;
}

void resampler_free(struct resampler *resampler)
{
    if (resampler) {
        src_delete(resampler->converter);
        free(resampler);
    }
}

size_t resampler_reach(const struct resampler *resampler)
{
    return resampler->reach;
}

void resampler_restart(struct resampler *resampler)
{
    resampler->has_started = false;
}

/* The input never ends, so this is short only after an internal error. It then gives silence. */
static void convert(struct resampler *resampler, struct stereo *samples, size_t count)
{
    long done =
        src_callback_read(resampler->converter, resampler->ratio, (long)count, (float *)samples);
    for (size_t i = (size_t)MAX(0, done); i < count; i++) {
        samples[i] = (struct stereo){0};
    }
}

static void start(struct resampler *resampler)
{
    src_reset(resampler->converter);
    resampler->source(resampler->context, resampler->input, 1);
    for (size_t i = 1; i < BLOCK_SAMPLES; i++) {
        resampler->input[i] = resampler->input[0];
    }
    resampler->repeats_left = resampler->lead_in_input + 1;
    for (size_t done = 0; done < resampler->lead_in_output; done += BLOCK_SAMPLES) {
        struct stereo discarded[BLOCK_SAMPLES];
        convert(resampler, discarded, MIN(resampler->lead_in_output - done, BLOCK_SAMPLES));
    }
    resampler->has_started = true;
}

void resampler_read(struct resampler *resampler, struct stereo *samples, size_t count)
{
    if (!resampler->converter) {
        resampler->source(resampler->context, samples, count);
        return;
    }
    if (!resampler->has_started) {
        start(resampler);
    }
    convert(resampler, samples, count);
}
