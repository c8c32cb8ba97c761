/* Benchmarks beat tracking and playback on an hour of the arcade example's music, as FLAC. */
#include <stdio.h>

#include "tests/bench/bench.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { SECONDS = 3600, RATE = 44100, LOOP_SECONDS = 32 };

static void write_hour(void)
{
    static struct stereo second[RATE];
    struct error error;
    struct decoder *decoder = decoder_open(SOURCE_FOLDER "/shows/arcade.ogg", &error);
    SF_INFO info = {.samplerate = RATE, .channels = 2, .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(scratch_path("hour.flac").text, SFM_WRITE, &info);
    require(decoder && file);
    for (int i = 0; i < SECONDS; i++) {
        decoder_seek(decoder, i % LOOP_SECONDS * RATE);
        decoder_read(decoder, second, RATE);
        require(sf_writef_float(file, (const float *)second, RATE) == RATE);
    }
    require(sf_close(file) == 0);
    decoder_close(decoder);
}

void bench_music(void)
{
    puts("An hour of music");
    write_hour();
    struct process tracker = CUELIGHT("beats", "hour.flac");
    scratch_write(
        "hour.json",
        "{'cuelight': 1, 'audio': {'file': 'hour.flac'}, " PCA9955_RIG(
            "{'name': 'a', 'device': 'chip', 'count': 16}") ", 'tracks': [{'target': 'a', 'cues': "
                                                            "[{'type': 'spectrum', 'at': 0, 'for': "
                                                            "3600}]}]}");
    struct process marker = CUELIGHT("beats", "hour.flac", "--into", "hour.json", "--marks");
    require_that(marker.status == 0, "%s", marker.err);
    print_figure("finding beats, sections and accents, against real time", SECONDS / marker.seconds,
                 "x", true, 100);
    process_free(&marker);
    require(setenv("SDL_AUDIODRIVER", "disk", 1) == 0 &&
            setenv("SDL_DISKAUDIOFILE", "/dev/null", 1) == 0 &&
            setenv("SDL_DISKAUDIODELAY", "20", 1) == 0);
    struct process player = CUELIGHT("play", "hour.json", "--simulate", "--from", "59:45");
    require_that(tracker.status == 0 && player.status == 0 && !strstr(player.err, "without sound"),
                 "%s%s", tracker.err, player.err);
    print_figure("finding beats, against real time", SECONDS / tracker.seconds, "x", true, 100);
    print_figure("memory to compile and play it with a spectrum", player.peak_mb, "MB", false, 64);
    process_free(&tracker);
    process_free(&player);
}
