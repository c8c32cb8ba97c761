/* What the master brightness costs on the bus. CUELIGHT_SHOWS is a glob pattern of further shows.
 */
#include <glob.h>
#include <stdio.h>

#include "base/path.h"
#include "tests/bench/bench.h"
#include "tests/support/live_bus.h"
#include "tests/support/sample_shows.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static void measure(const char *name, const char *path)
{
    struct playable playable = open_live(path);
    uint64_t full = live_show_bytes(&playable, 1);
    print_figure(format_text("%s, with %s at 1", name, format_count(full).text).text,
                 (double)live_show_bytes(&playable, 0.9), "B", false, 1.5 * (double)full + 100);
    playable_free(&playable);
}

static void measure_files(const char *pattern)
{
    glob_t found;
    require_that(glob(pattern, GLOB_BRACE, NULL, &found) == 0, "no file matches %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        measure(path_name(found.gl_pathv[i]), found.gl_pathv[i]);
    }
    globfree(&found);
}

void bench_brightness(void)
{
    const char *further = getenv("CUELIGHT_SHOWS");
    puts("Bytes at brightness 0.9, played from the cues");
    for (enum sample_kind kind = 0; kind < SAMPLE_KIND_COUNT; kind++) {
        measure(sample_name(kind),
                sample_write((struct sample){.kind = kind, .buses = 1, .seconds = 60}).text);
    }
    measure_files(SOURCE_FOLDER "/shows/{arcade,holiday,sign}.json");
    if (further) {
        measure_files(further);
    }
}
