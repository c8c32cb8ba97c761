#include <unistd.h>

#include "base/random.h"
#include "editor/ui/draw/theme.h"
#include "editor/ui/draw/waveform_view.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { SECONDS = 20, RATE = 48000, MP3_DELAY = 1105 };

static const struct kind {
    const char *name;
    int format;
    bool has_no_header;
} kinds[] = {
    {"a.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, false},
    {"a.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16, false},
    {"a.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS, false},
    {"a.opus", SF_FORMAT_OGG | SF_FORMAT_OPUS, false},
    {"Noël's song.mp3", MP3, false},
    {"bare.mp3", MP3, true},
};

static struct short_string path_of(const struct kind *kind)
{
    if (access(scratch_path(kind->name).text, F_OK) != 0) {
        track_of_beeps(kind->name, kind->format, SECONDS);
        if (kind->has_no_header) {
            mp3_strip_header(kind->name);
        }
    }
    return scratch_path(kind->name);
}

/* Returns the number of samples from the current position to the next beep. */
static int64_t distance_to_beep(struct decoder *decoder)
{
    int64_t count = 0;
    for (struct stereo sample; decoder_read(decoder, &sample, 1) == 1; count++) {
        if (sample.left > 0.3) {
            return count;
        }
    }
    return -1;
}

TEST(every_format_reports_its_full_length)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        int64_t length_us;
        struct error error;
        require_that(audio_file_length(path_of(&kinds[i]).text, &length_us, &error), "%s",
                     error.message);
        assert_near(length_us, SECONDS * 1e6, kinds[i].has_no_header ? 60000 : 0);
    }
}

TEST(seeks_are_accurate_in_every_format)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct error error;
        struct short_string path = path_of(&kinds[i]);
        struct decoder *decoder = decoder_open(path.text, &error);
        require(decoder);
        uint64_t seed = i;
        for (int seek = 0; seek < 20; seek++) {
            int64_t beep = RATE * (2 + (int64_t)(random_next(&seed) % (SECONDS - 2)));
            int64_t ahead = 500 + (int64_t)(random_next(&seed) % 30000);
            decoder_seek(decoder, beep - ahead);
            int64_t distance = distance_to_beep(decoder) - (kinds[i].has_no_header ? MP3_DELAY : 0);
            require_that(llabs(distance - ahead) < 40, "%s is off by %d", kinds[i].name,
                         (int)(distance - ahead));
        }
        decoder_close(decoder);
    }
}

static void expect_error(const char *name, const char *message)
{
    int64_t length_us;
    struct error error;
    require_that(!audio_file_length(scratch_path(name).text, &length_us, &error), "%s passes",
                 name);
    assert_contains(error.message, name);
    assert_contains(error.message, message);
}

TEST(a_missing_damaged_or_unsupported_file_gets_a_hint)
{
    expect_error("none.ogg", "check the path");
    scratch_write("empty.wav", "");
    expect_error("empty.wav",
                 "damaged, or not a WAV, FLAC, Ogg, Opus or MP3 file; export it again");
    scratch_write_bytes("song.m4a",
                        "\0\0\0\x1c"
                        "ftypM4A \0\0\2\0M4A isomiso2",
                        28);
    expect_error("song.m4a", "M4A and other MP4 audio cannot be read; convert it, as with `ffmpeg");
    for (size_t i = 0; !kinds[i].has_no_header; i++) {
        struct bytes whole = scratch_read(path_of(&kinds[i]).text);
        struct short_string name = format_text("cut %s", kinds[i].name);
        scratch_write_bytes(name.text, whole.data, whole.size * 3 / 4);
        expect_error(name.text, "truncated or damaged at 0:");
        bytes_free(&whole);
    }
}

/* Draws one second in 1,000 columns, and returns the first column that contains any waveform. */
static int first_drawn_column(const struct waveform *waveform, int64_t from_us)
{
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, 1000, 20, 32, SDL_PIXELFORMAT_RGB888);
    require(surface);
    struct painter painter = {.renderer = SDL_CreateSoftwareRenderer(surface), .density = 1};
    waveform_paint(&painter, waveform, (SDL_Rect){0, 0, 1000, 20}, from_us, 1000000);
    require(SDL_RenderFlush(painter.renderer) == 0 && !painter.failed);
    const uint32_t *row = (const uint32_t *)surface->pixels + 7 * surface->pitch / 4;
    int column = 0;
    while (column < 1000 && (row[column] & 0xffffff) != COLOR_WAVEFORM) {
        column++;
    }
    SDL_DestroyRenderer(painter.renderer);
    SDL_FreeSurface(surface);
    return column;
}

TEST(the_drawn_waveform_is_aligned_with_the_audio)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct error error;
        struct short_string path = path_of(&kinds[i]);
        struct waveform *waveform = waveform_start(path.text, SECONDS * 1000000, &error);
        struct decoder *decoder = decoder_open(path.text, &error);
        require(waveform && decoder);
        while (!waveform_is_complete(waveform)) {
            usleep(1000);
        }
        decoder_seek(decoder, RATE * 37 / 2);
        assert_near(first_drawn_column(waveform, 18500000),
                    (double)distance_to_beep(decoder) * 1000 / RATE, 2.5);
        decoder_close(decoder);
        waveform_free(waveform);
    }
}

RUN_TESTS(CASE(every_format_reports_its_full_length), CASE(seeks_are_accurate_in_every_format),
          CASE(a_missing_damaged_or_unsupported_file_gets_a_hint),
          CASE(the_drawn_waveform_is_aligned_with_the_audio))
