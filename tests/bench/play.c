/* Sixteen chips at 50 fps, each pixel on a fade of its own, played on the chip models. */
#include <stdio.h>

#include "base/thread.h"
#include "engine/output/player.h"
#include "tests/bench/bench.h"
#include "tests/support/busy_show.h"
#include "tests/support/process.h"
#include "tests/support/sample_shows.h"
#include "tests/support/test.h"

enum { SECONDS = 20, FRAME_US = 20000, FRAMES = 50 * SECONDS };

/* For each frame: its transfer, and how late the bare loop woke. */
static struct {
    int64_t start_us;
    int64_t stop_error_us[FRAMES], duration_us[FRAMES], woke_us[FRAMES];
    struct transport_ops ops;
    const struct transport_ops *real_ops;
} times;

/* A STOP belongs to the frame that it follows, or precedes by at most a quarter of a period. */
static enum transfer send_and_note(struct transport *transport, struct traffic traffic)
{
    enum transfer result = times.real_ops->send(transport, traffic);
    int64_t stop_us = clock_now_us(&monotonic_clock) - times.start_us;
    int64_t frame = (stop_us + FRAME_US / 4) / FRAME_US;
    if (stop_us >= -FRAME_US / 4 && frame < FRAMES) {
        times.stop_error_us[frame] = llabs(stop_us - frame * FRAME_US);
        times.duration_us[frame] = traffic_duration_us(traffic, &transport->bus->rules);
    }
    return result;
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

/* Half a frame away from the STOPs, so that neither warms the processor for the other. */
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

/* Sorts the values. */
static double percentile_ms(int64_t *values_us, int percent)
{
    array_sort(values_us, FRAMES, sizeof *values_us, compare_int64s);
    int64_t value_us = values_us[(FRAMES - 1) * percent / 100];
    return (double)value_us / 1000;
}

static void print_load(void)
{
    const double percent_per_ms = 100 * 1000.0 / FRAME_US;
    int64_t total_us = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        total_us += times.duration_us[i];
    }
    printf("  bus load: %.1f %% on average; %.0f to %.0f %% from the 1st to the 99th percentile\n",
           100 * (double)total_us / FRAMES / FRAME_US,
           percent_per_ms * percentile_ms(times.duration_us, 1),
           percent_per_ms * percentile_ms(times.duration_us, 99));
}

static void measure_stops(void)
{
    struct playable show = busy_show_open(SECONDS);
    for (size_t i = 0; i < FRAMES; i++) {
        times.stop_error_us[i] = FRAME_US; /* a frame that is never sent is a whole frame late */
    }
    times.start_us = clock_now_us(&monotonic_clock) + 500000;
    struct error error;
    pthread_t bare;
    struct player *player = player_open(&show, 1, connect_with_watch, NULL, &error);
    require(player && thread_start(&bare, run_bare_loop, NULL, &error));
    bool real_time = thread_make_real_time(bare);
    struct playhead playhead =
        playhead_of(show.show, -MAX_RESPONSE_US, times.start_us - MAX_RESPONSE_US);
    player_follow(player, &playhead, &NO_LIVE_CONTROLS);
    require(pthread_join(bare, NULL) == 0);
    player_free(player);
    playable_free(&show);

    print_load();
    printf("  a bare loop wakes %.2f ms late at the 99th percentile, and %.2f ms at worst; %s "
           "priority\n",
           percentile_ms(times.woke_us, 99), percentile_ms(times.woke_us, 100),
           real_time ? "real-time" : "normal");
    printf("  STOP from its frame's time: median %.2f ms, worst %.2f ms\n",
           percentile_ms(times.stop_error_us, 50), percentile_ms(times.stop_error_us, 100));
    print_figure("STOP from its frame's time, 99th percentile",
                 percentile_ms(times.stop_error_us, 99), "ms", false, 1);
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
    measure_stops();
}
