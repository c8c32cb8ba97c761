#include "tests/support/tracks.h"

#include "base/random.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

struct tape tape_blank(int rate, double seconds)
{
    struct tape tape = tape_new(rate, seconds);
    require(tape.samples);
    return tape;
}

struct short_string track_save(struct tape tape, const char *name, int format)
{
    struct short_string path = scratch_path(name);
    struct error error;
    require_that(tape_save(&tape, path.text, format, &error), "%s", error.message);
    free(tape.samples);
    return path;
}

struct short_string track_of_times(const char *name, int rate, double seconds)
{
    struct tape tape = tape_blank(rate, seconds);
    for (size_t i = 0; i < tape.count; i++) {
        size_t second = i / (size_t)rate;
        tape.samples[i] =
            (struct stereo){(float)(second + 1) / 4096, (float)(i % (size_t)rate) / (float)rate};
    }
    return track_save(tape, name, WAV);
}

double time_in_sample(struct stereo sample)
{
    return sample.left * 4096.0 - 1 + sample.right;
}

struct short_string track_of_beeps(const char *name, int format, double seconds)
{
    struct tape tape = tape_blank(48000, seconds);
    uint64_t seed = 1;
    for (size_t i = 0; i < tape.count; i++) {
        double beep = i % 48000 < 2400 ? 0.7 * sin((double)(i % 48000) * 0.2) : 0;
        tape.samples[i].left = (float)(i < 38000 ? random_unit(&seed) - 0.5 : i < 48000 ? 0 : beep);
        tape.samples[i].right =
            (float)(i < 38000 ? random_unit(&seed) - 0.5 : tape.samples[i].left);
    }
    return track_save(tape, name, format);
}

/* MPEG-1 layer III at 48 kHz: a frame has three bytes for each kbit/s. */
void mp3_strip_header(const char *name)
{
    static const size_t kilobits[16] = {0,   32,  40,  48,  56,  64,  80, 96,
                                        112, 128, 160, 192, 224, 256, 320};
    struct bytes file = scratch_read(scratch_path(name).text);
    require(file.size > 1000 && file.data[0] == 0xff && memmem(file.data, 64, "Xing", 4));
    size_t size = 3 * kilobits[file.data[2] >> 4] + (file.data[2] >> 1 & 1);
    scratch_write_bytes(name, file.data + size, file.size - size);
    bytes_free(&file);
}
