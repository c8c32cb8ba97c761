#include <stdio.h>

#include "tests/bench/bench.h"
#include "tests/support/sample_shows.h"
#include "tests/support/shows.h"

void bench_bytes(void)
{
    printf("Bus bytes: 16 PCA9955s, 256 channels, 50 fps, one minute\n");
    printf("  %-18s %12s %12s %12s %12s %9s\n", "", "full frames", "changes", "best delta", "sent",
           "saving");
    for (enum sample_kind kind = 0; kind < SAMPLE_KIND_COUNT; kind++) {
        struct playable playable = open_verified(
            sample_write((struct sample){.kind = kind, .buses = 1, .seconds = 60}).text,
            ALL_TACTICS);
        struct bus_report total = report_total(&playable.report);
        printf("  %-18s %12s %12s %12s %12s %8.1fx\n", sample_name(kind),
               format_count(total.baselines.full_frames).text,
               format_count(total.baselines.changes).text,
               format_count(total.baselines.best_delta).text, format_count(total.bytes).text,
               (double)total.baselines.best_delta / (double)total.bytes);
        playable_free(&playable);
    }
}
