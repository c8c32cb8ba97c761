/* Files of three to eight channels, in which each channel has a tone in turn. */
#include <endian.h>
#include <sys/wait.h>
#include <unistd.h>

#include "engine/audio/clip.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { RATE = 48000, TURN_SAMPLES = 4800, CYCLE_SAMPLES = 240 };

enum {
    VORBIS = SF_FORMAT_OGG | SF_FORMAT_VORBIS,
    OPUS = SF_FORMAT_OGG | SF_FORMAT_OPUS,
    FLAC = SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
    WAVEX = SF_FORMAT_WAVEX | SF_FORMAT_PCM_16
};

/*
 * A layout has a letter for each channel: L, C and R in front; l, c and r for the surrounds, at the
 * side or the back; and - for the LFE. These are the gains of ITU-R BS.775, annex 4.
 */
static struct stereo gain_of(char letter)
{
    static const char letters[] = "LCRlcr-";
    static const struct stereo gains[] = {{1, 0},       {0.7071F, 0.7071F}, {0, 1}, {0.7071F, 0},
                                          {0.5F, 0.5F}, {0, 0.7071F},       {0, 0}};
    return gains[strchr(letters, letter) - letters];
}

static float tone_at(size_t sample)
{
    return (float)sin(2 * M_PI * (double)sample / CYCLE_SAMPLES);
}

static bool encode_tones(const char *path, int format, size_t channels, bool is_loud)
{
    SF_INFO info = {.samplerate = RATE, .channels = (int)channels, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    size_t count = channels * TURN_SAMPLES;
    static float values[8 * 8 * TURN_SAMPLES];
    for (size_t i = 0; i < count * channels; i++) {
        float level = is_loud ? 1 : i % channels == i / channels / TURN_SAMPLES ? 0.5F : 0;
        values[i] = level * tone_at(i / channels);
    }
    const char *room = ".................................."; /* for `replace_bytes` */
    return file && (format != FLAC || sf_set_string(file, SF_STR_TITLE, room) == 0) &&
           sf_writef_float(file, values, (sf_count_t)count) == (sf_count_t)count &&
           sf_close(file) == 0;
}

/*
 * With `is_loud`, every channel has the tone throughout, at full scale. A child process encodes it,
 * since libvorbisenc leaks memory for six channels.
 */
static struct short_string write_tones(int format, size_t channels, bool is_loud)
{
    struct short_string path = scratch_path("tones");
    int status;
    pid_t child = fork();
    if (child == 0) {
        _exit(!encode_tones(path.text, format, channels, is_loud));
    }
    require(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    return path;
}

static void replace_bytes(const char *landmark, size_t offset, const void *data, size_t size)
{
    struct bytes file = scratch_read(scratch_path("tones").text);
    uint8_t *found = memmem(file.data, file.size, landmark, strlen(landmark));
    require(found);
    memcpy(found + offset, data, size);
    scratch_write_bytes("tones", file.data, file.size);
    bytes_free(&file);
}

/* Measures the tone in the middle of each turn, where a lossy codec has settled. */
static void expect_layout(const char *layout, double margin)
{
    struct short_string path = scratch_path("tones");
    struct error error;
    struct decoder *decoder = decoder_open(path.text, &error);
    require_that(decoder, "%s", error.message);
    for (size_t channel = 0; layout[channel]; channel++) {
        struct stereo samples[TURN_SAMPLES];
        require(decoder_read(decoder, samples, TURN_SAMPLES) == TURN_SAMPLES);
        double left = 0;
        double right = 0;
        for (size_t i = TURN_SAMPLES / 4; i < 3 * TURN_SAMPLES / 4; i++) {
            left += samples[i].left * tone_at(i) * 8 / TURN_SAMPLES;
            right += samples[i].right * tone_at(i) * 8 / TURN_SAMPLES;
        }
        struct stereo gain = gain_of(layout[channel]);
        require_that(fabs(left - gain.left) < margin && fabs(right - gain.right) < margin,
                     "channel %zu of %s has gains of %.4f and %.4f", channel, layout, left, right);
    }
    decoder_close(decoder);
}

/* Vorbis I, section 4.3.9, and RFC 7845, section 5.1.1.2. */
TEST(vorbis_and_opus_have_the_centre_second)
{
    static const char *const layouts[] = {"LCR", "LRlr", "LCRlr", "LCRlr-", "LCRlrc-", "LCRlrlr-"};
    for (size_t i = 0; i < 2 * COUNT_OF(layouts); i++) {
        write_tones(i % 2 ? OPUS : VORBIS, strlen(layouts[i / 2]), false);
        expect_layout(layouts[i / 2], 0.05);
    }
}

/* RFC 9639, section 9.1.3. */
TEST(flac_and_wav_without_a_mask_have_the_centre_third)
{
    static const char *const layouts[] = {"LRC", "LRlr", "LRClr", "LRC-lr", "LRC-clr", "LRC-lrlr"};
    for (size_t i = 0; i < 2 * COUNT_OF(layouts); i++) {
        write_tones(i % 2 ? FLAC : WAV, strlen(layouts[i / 2]), false);
        expect_layout(layouts[i / 2], 0.001);
    }
}

/* The masks are those of WAVEFORMATEXTENSIBLE. A channel beyond the mask has no loudspeaker. */
TEST(a_channel_mask_gives_the_layout_of_a_wav_or_a_flac)
{
    static const struct {
        uint32_t mask;
        const char *layout;
    } cases[] = {{0x00b, "LR-"},     {0x103, "LRc"},        {0x107, "LRCc"},
                 {0x00f, "LRC-"},    {0x603, "LRlr"},       {0x03b, "LR-lr"},
                 {0x60f, "LRC-lr"},  {0x707, "LRCclr"},     {0x637, "LRClrlr"},
                 {0x13f, "LRC-lrc"}, {0x0ff, "LRC-lrLR"},   {0x63f, "LRC-lrlr"},
                 {0x003, "LR--"},    {0x2d03f, "LRC-lrlr"}, {0, "LRC-lr"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint32_t mask = htole32(cases[i].mask);
        write_tones(WAVEX, strlen(cases[i].layout), false);
        replace_bytes("fmt ", 28, &mask, sizeof mask);
        expect_layout(cases[i].layout, 0.001);

        struct short_string comment =
            format_text("WAVEFORMATEXTENSIBLE_channel_mask=0x%04X", cases[i].mask & 0xffff);
        write_tones(FLAC, strlen(cases[i].layout), false);
        replace_bytes("title=", 0, comment.text, strlen(comment.text));
        expect_layout(cases[i].layout, 0.001);
    }
}

/* The sum is 3.12 times full scale. Clipping it would leave nearly a square wave. */
TEST(a_loud_downmix_is_turned_down_and_not_clipped)
{
    struct error error;
    struct clip *clip = clip_open(write_tones(WAV, 8, true).text, 1000000, &error);
    require(clip && task_join(&clip->task, true) && clip->count == 8 * TURN_SAMPLES);
    for (size_t i = CYCLE_SAMPLES; i < clip->count; i++) {
        assert_near(clip->samples[i][0] / 32767.0, tone_at(i), 0.001);
    }
    clip_close(clip);
}

RUN_TESTS(CASE(vorbis_and_opus_have_the_centre_second),
          CASE(flac_and_wav_without_a_mask_have_the_centre_third),
          CASE(a_channel_mask_gives_the_layout_of_a_wav_or_a_flac),
          CASE(a_loud_downmix_is_turned_down_and_not_clipped))
