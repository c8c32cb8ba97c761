/* Sixteen chips at 50 fps, each pixel on a fade of its own, played on the chip models. */
#include <signal.h>
#include <stdio.h>

#include "base/thread.h"
#include "engine/output/player.h"
#include "tests/bench/bench.h"
#include "tests/support/process.h"
#include "tests/support/sample_shows.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum { SECONDS = 20, FRAME_US = 20000, FRAMES = 50 * SECONDS };

/* When each frame's first bytes reached the transport, and when the bare loop woke. */
static struct {
    int64_t start_us;
    int64_t sent_us[FRAMES], woke_us[FRAMES];
    struct transport_ops ops;
    const struct transport_ops *real_ops;
} times;

static enum transfer send_and_note(struct transport *transport, struct traffic traffic)
{
    int64_t since_us = clock_now_us(&monotonic_clock) - times.start_us;
    if (since_us >= 0 && since_us / FRAME_US < FRAMES) {
        int64_t *late_us = &times.sent_us[since_us / FRAME_US];
        *late_us = MIN(*late_us, since_us % FRAME_US);
    }
    return times.real_ops->send(transport, traffic);
}

static struct transport *connect_with_watch(const struct bus *bus, struct transport base,
                                            struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    require(transport);
    times.real_ops = transport->ops;
    times.ops = *transport->ops;
    times.ops.send = send_and_note;
    transport->ops = &times.ops;
    return transport;
}

/* Half a frame away from the player, so that neither warms the processor for the other. */
static void *run_bare_loop(void *unused)
{
    thread_disable_timer_slack();
    for (int64_t frame = 0; frame < FRAMES; frame++) {
        int64_t due_us = times.start_us + frame * FRAME_US + FRAME_US / 2;
        monotonic_clock.sleep_until(&monotonic_clock, due_us);
        times.woke_us[frame] = clock_now_us(&monotonic_clock) - due_us;
    }
    return unused;
}

static int compare_times(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

static double percentile_99_ms(int64_t *lateness_us)
{
    array_sort(lateness_us, FRAMES, sizeof *lateness_us, compare_times);
    int64_t value_us = lateness_us[FRAMES * 99 / 100];
    return (double)value_us / 1000;
}

static void measure_lateness(void)
{
    struct sample sample = {.kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = SECONDS};
    struct playable show = open_verified(sample_write(sample).text, ALL_TACTICS);
    for (size_t i = 0; i < FRAMES; i++) {
        times.sent_us[i] = FRAME_US; /* a frame that is never sent counts as a whole frame late */
    }
    times.start_us = clock_now_us(&monotonic_clock) + 500000;
    struct error error;
    pthread_t bare;
    struct player *player = player_open(&show, 1, connect_with_watch, &error);
    require(player && thread_start(&bare, run_bare_loop, NULL, &error));
    bool real_time = thread_make_real_time(bare);
    struct playhead playhead = playhead_of(show.show, 0, times.start_us);
    player_follow(player, &playhead);
    require(pthread_join(bare, NULL) == 0);
    player_free(player);
    playable_free(&show);

    double player_ms = percentile_99_ms(times.sent_us);
    double bare_ms = percentile_99_ms(times.woke_us);
    printf("  99th percentile of lateness: %.2f ms, and %.2f ms for a bare loop; %s priority\n",
           player_ms, bare_ms, real_time ? "real-time" : "normal");
    print_figure("lateness beyond the bare loop's", player_ms - bare_ms, "ms", false, 0.5);
}

/* Over its last 20 seconds, so that the figures include opening the stream and seeking in it. */
static void measure_program(int minutes)
{
    struct sample sample = {.kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = 60 * minutes};
    struct process compiler =
        CUELIGHT("compile", sample_write(sample).text, "-o", "bench.cuestream");
    struct process player = CUELIGHT("play", "bench.cuestream", "--simulate", "--from",
                                     format_text("%d", sample.seconds - SECONDS).text);
    require_that(compiler.status == 0 && player.status == 0, "%s%s", compiler.err, player.err);
    print_figure(format_text("share of a core, stream of %d min", minutes).text,
                 100 * player.processor_seconds / player.seconds, "%", false, 2);
    print_figure(format_text("memory, stream of %d min", minutes).text, player.peak_mb, "MB", false,
                 16);
    process_free(&compiler);
    process_free(&player);
}

void bench_play(void)
{
    puts("Playing 16 chips at 50 fps");
    measure_program(1);
    measure_program(60);
    measure_lateness();
}
