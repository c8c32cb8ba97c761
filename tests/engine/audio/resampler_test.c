#include "engine/audio/resampler.h"

#include "tests/support/test.h"

enum { COUNT = 4000, SETTLING_SAMPLES = 400 };

struct tone {
    double hertz;
    int rate;
    size_t position;
};

static struct stereo next_of(struct tone *tone)
{
    double angle = 2 * M_PI * tone->hertz * (double)tone->position++ / tone->rate;
    return (struct stereo){(float)sin(angle), (float)cos(angle)};
}

static void read_tone(void *tone, struct stereo *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        samples[i] = next_of(tone);
    }
}

/* The error may be -66 dB. A tone above the output's Nyquist frequency must be removed. */
TEST(a_tone_keeps_its_pitch_phase_and_level_and_has_no_alias)
{
    static const struct {
        int from, to;
        double hertz;
    } cases[] = {{44100, 48000, 1000}, {44100, 48000, 18000},  {48000, 44100, 18000},
                 {4000, 48000, 1500},  {384000, 44100, 10000}, {96000, 48000, 26000},
                 {44101, 44100, 5000}, {48000, 44100, 23500}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct tone input = {cases[i].hertz, cases[i].from, 0};
        struct tone output = {cases[i].hertz, cases[i].to, SETTLING_SAMPLES};
        struct resampler *resampler = resampler_new(input.rate, output.rate, read_tone, &input);
        struct stereo samples[COUNT];
        require(resampler);
        resampler_read(resampler, samples, COUNT);
        for (size_t at = SETTLING_SAMPLES; at < COUNT; at++) {
            struct stereo expected =
                2 * output.hertz < output.rate ? next_of(&output) : (struct stereo){0, 0};
            assert_near(samples[at].left, expected.left, 0.0005);
            assert_near(samples[at].right, expected.right, 0.0005);
        }
        resampler_free(resampler);
    }
}

RUN_TESTS(CASE(a_tone_keeps_its_pitch_phase_and_level_and_has_no_alias))
