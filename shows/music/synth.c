#include "shows/music/synth.h"

#include <math.h>
#include <sndfile.h>

#include "base/array.h"
#include "base/random.h"

const struct voice kick = {{1, 0.1}, 0.01, 0.001, 0.11, 0.05, 2};
const struct voice snare = {{0.5, 0.25}, 0.5, 0.001, 0.06, 0.05, 0.6};
const struct voice hat = {{0}, 1, 0.001, 0.018, 0.02, 0};
const struct voice bass = {{1, 0.5, 0.3, 0.2, 0.12, 0.06}, 0, 0.004, 0.35, 0.03, 0};
const struct voice lead = {{1, 0, 0.33, 0, 0.2, 0, 0.14}, 0, 0.004, 0.6, 0.04, 0};
const struct voice pad = {{1, 0.5, 0.25, 0.15, 0.08}, 0, 0.12, 4, 0.25, 0};
const struct voice bell = {{1, 0.1, 0, 0.35, 0, 0.05, 0.1}, 0, 0.002, 0.55, 1.2, 0};
const struct voice piano = {{1, 0.55, 0.3, 0.2, 0.1, 0.05}, 0, 0.005, 0.5, 0.12, 0};

struct tape tape_new(int rate, double seconds)
{
    size_t count = (size_t)lround(rate * seconds);
    return (struct tape){rate, count, array_new(count, sizeof(struct stereo))};
}

static double envelope_at(const struct voice *voice, const struct note *note, double time_s)
{
    double release = 1 - fmax(0, time_s - note->length_s) / voice->release_s;
    return note->gain * fmin(1, time_s / voice->attack_s) * exp(-time_s / voice->decay_s) * release;
}

void tape_play(struct tape *tape, const struct voice *voice, struct note note)
{
    size_t first = (size_t)lround(note.start_s * tape->rate);
    size_t count = (size_t)((note.length_s + voice->release_s) * tape->rate);
    uint64_t seed = first;
    double hertz = 440 * exp2((note.pitch - 69) / 12);
    double phase = 0;
    double last_noise = 0;
    for (size_t i = 0; i < count && first + i < tape->count; i++) {
        double time_s = (double)i / tape->rate;
        double noise = 2 * random_unit(&seed) - 1;
        double value = voice->noise * (noise - last_noise); /* differencing brightens the noise */
        last_noise = noise;
        phase +=
            2 * M_PI * hertz * exp2(voice->pitch_drop_octaves * exp(-time_s / 0.02)) / tape->rate;
        for (int k = 0; k < PARTIALS && hertz * (k + 1) < tape->rate / 2.0; k++) {
            value += voice->partials[k] > 0 ? voice->partials[k] * sin(phase * (k + 1)) : 0;
        }
        value *= envelope_at(voice, &note, time_s);
        tape->samples[first + i].left += (float)(value * sqrt((1 - note.pan) / 2));
        tape->samples[first + i].right += (float)(value * sqrt((1 + note.pan) / 2));
    }
}

void tape_echo(struct tape *tape, double delay_s, double feedback)
{
    size_t delay = (size_t)lround(delay_s * tape->rate);
    for (size_t i = delay; i < tape->count; i++) {
        tape->samples[i].left += (float)feedback * tape->samples[i - delay].right;
        tape->samples[i].right += (float)feedback * tape->samples[i - delay].left;
    }
}

void tape_normalise(struct tape *tape, double peak)
{
    float loudest = 1e-9F;
    for (size_t i = 0; i < tape->count; i++) {
        loudest =
            fmaxf(loudest, fmaxf(fabsf(tape->samples[i].left), fabsf(tape->samples[i].right)));
    }
    for (size_t i = 0; i < tape->count; i++) {
        tape->samples[i].left *= (float)peak / loudest;
        tape->samples[i].right *= (float)peak / loudest;
    }
}

/* Writes in blocks, since the Vorbis encoder copies each write to the stack. */
bool tape_save(const struct tape *tape, const char *path, int format, struct error *error)
{
    const size_t block_size = 4096;
    SF_INFO info = {.samplerate = tape->rate, .channels = 2, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    bool written = file != NULL;
    for (size_t done = 0; written && done < tape->count; done += block_size) {
        sf_count_t count = (sf_count_t)MIN(block_size, tape->count - done);
        written = sf_writef_float(file, (const float *)(tape->samples + done), count) == count;
    }
    bool closed = file && sf_close(file) == 0;
    return (written && closed) || FAIL(error, "%s: cannot write: %s", path, sf_strerror(NULL));
}
