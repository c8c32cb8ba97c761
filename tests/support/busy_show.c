#include "tests/support/busy_show.h"

#include "formats/playable_file.h"
#include "tests/support/sample_shows.h"
#include "tests/support/test.h"

#define MEAN_LOAD 0.9

enum { FAST_CLOCK_HZ = 1000000 };

/* The few frames that exceed their period are fitted. */
static struct playable compile_at(int seconds, int clock_hz)
{
    struct sample sample = {.kind = SAMPLE_INDEPENDENT,
                            .buses = 1,
                            .seconds = seconds,
                            .clock_hz = clock_hz,
                            .key_interval_s = 1};
    struct compile_options options = {.tactics = ALL_TACTICS, .fit = true};
    struct problems problems = {0};
    struct playable playable;
    require(playable_open(&playable, sample_write(sample).text, &options, &problems));
    problems_free(&problems);
    return playable;
}

struct playable busy_show_open(int seconds)
{
    struct playable fast = compile_at(seconds, FAST_CLOCK_HZ);
    int clock_hz =
        (int)(FAST_CLOCK_HZ * load_summary_mean(&fast.report.buses.items[0].load) / MEAN_LOAD);
    playable_free(&fast);
    return compile_at(seconds, clock_hz);
}
