/* The large show, through each command; and the time to first light. */
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>

#include "devices/transport/simulated.h"
#include "engine/control/show_controller.h"
#include "formats/playlist_file.h"
#include "tests/bench/bench.h"
#include "tests/support/json_text.h"
#include "tests/support/large_show.h"
#include "tests/support/process.h"
#include "tests/support/sample_shows.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { PLAY_SECONDS = 60, LISTED_SHOWS = 100 };

static double time_render(const char *path)
{
    double best_s = INFINITY;
    for (int run = 0; run < 5; run++) {
        struct process render = CUELIGHT("render", path, "--at", "9", "-o", "large.png");
        require_that(render.status == 0, "%s", render.err);
        best_s = fmin(best_s, render.seconds);
        process_free(&render);
    }
    return best_s;
}

static void measure_render(const char *path)
{
    double long_s = time_render(path);
    double short_s = time_render(large_show_write(10).text);
    printf("  render --at: %.2f s, and %.2f s for its first ten seconds\n", long_s, short_s);
    print_figure("render --at, against the short show", long_s / short_s, "x", false, 1.5);
}

static void measure_play(const char *path)
{
    struct process player = CUELIGHT("play", path, "--simulate", "--from",
                                     format_text("%d", LARGE_SHOW_SECONDS - PLAY_SECONDS).text);
    require_that(player.status == 0, "%s", player.err);
    long late_frames = 0;
    for (const char *line = player.err; (line = strstr(line, " frames, ")); line++) {
        late_frames += strtol(line + strlen(" frames, "), NULL, 10);
    }
    print_figure("late frames, playing a minute from its cues", (double)late_frames, "", false, 0);
    print_figure("its part of a core", 100 * player.processor_seconds / player.seconds, "%", false,
                 30);
    print_figure("its memory", player.peak_mb, "MB", false, 128);
    process_free(&player);
}

static double processor_seconds_of(const char *const *words)
{
    struct process process = process_run(words);
    require_that(process.status == 0, "%s", process.err);
    process_free(&process);
    return process.processor_seconds;
}

static double megabytes_of(const char *name)
{
    struct stat status;
    require(stat(scratch_path(name).text, &status) == 0);
    return (double)status.st_size / 1e6;
}

static void measure_compile(const char *path)
{
    const char *baseline = getenv("CUELIGHT_BASELINE");
    const char *words[] = {baseline, "compile", path, "-o", "large.cuestream", NULL};
    double baseline_s = baseline ? processor_seconds_of(words) : 0;
    words[0] = PROGRAM;
    double own_s = processor_seconds_of(words);
    if (baseline) {
        printf("  processor time to compile: %.1f s, and %.1f s for the first release\n", own_s,
               baseline_s);
        print_figure("that time, against the first release", own_s / baseline_s, "x", false, 0.5);
    } else {
        printf(
            "  processor time to compile: %.1f s; CUELIGHT_BASELINE names no program to compare\n",
            own_s);
    }
    processor_seconds_of((const char *[]){PROGRAM, "convert", path, "large.fseq", NULL});
    printf("  the stream has %.1f MB, and the FSEQ %.1f MB\n", megabytes_of("large.cuestream"),
           megabytes_of("large.fseq"));
    print_figure("the stream, against the FSEQ",
                 megabytes_of("large.cuestream") / megabytes_of("large.fseq"), "x", false, 1.5);
}

/* The simulated transport, which notes when one of its chip models first gives light. */
static struct {
    struct transport_ops ops;
    enum transfer (*send)(struct transport *transport, struct traffic traffic);
    atomic_bool is_lit;
} watched;

static enum transfer send_and_watch(struct transport *transport, struct traffic traffic)
{
    enum transfer result = watched.send(transport, traffic);
    const struct model *model = simulated_models(transport)->models[0];
    for (unsigned channel = 0; channel < model->chip->channels; channel++) {
        watched.is_lit |= model_light(model, channel).duty > 0;
    }
    return result;
}

static struct transport *connect_watched(const struct bus *bus, struct transport base,
                                         struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    require(transport);
    watched.ops = *transport->ops;
    watched.send = transport->ops->send;
    watched.ops.send = send_and_watch;
    transport->ops = &watched.ops;
    return transport;
}

static void print_message_line(void *context, const char *message)
{
    (void)context;
    puts(message);
}

/* The steps of `run`, from opening the file. */
static void measure_first_light(const char *what, const char *path)
{
    struct compile_options options = {.tactics = ALL_TACTICS, .extent = COMPILE_IF_HEAVY};
    struct show_controller_settings settings = {.connect = connect_watched,
                                                .log_sink =
                                                    &(struct log_sink){print_message_line, NULL},
                                                .input = -1};
    struct show_library library = {0};
    struct problems problems = {0};
    struct error error;
    watched.is_lit = false;
    double start_s = monotonic_s();
    require(show_library_open(&library, path, &problems) &&
            show_library_compile(&library, &options, &problems));
    struct show_controller *controller = show_controller_open(&library, &settings, &error);
    while (!watched.is_lit) {
        require_that(controller &&
                         show_controller_tick(controller, clock_now_us(&monotonic_clock), &error),
                     "%s", error.message);
        clock_sleep_us(&monotonic_clock, 1000);
    }
    print_figure(what, monotonic_s() - start_s, "s", false, 1);
    require(show_controller_close(controller, &error));
    show_library_free(&library);
    problems_free(&problems);
}

/* Each is three minutes of independent fades on sixteen chips. */
static struct short_string write_long_playlist(void)
{
    struct json_text text = {0};
    require(mkdir(scratch_path("list").text, 0700) == 0);
    json_add(&text, "{'cuelight': 1, 'shows': [");
    for (int i = 0; i < LISTED_SHOWS; i++) {
        struct short_string show =
            sample_write((struct sample){.kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = 180});
        require(rename(show.text, scratch_path(format_text("list/%d.json", i).text).text) == 0);
        json_item(&text, "'%d.json'", i);
    }
    json_add(&text, "]}");
    return json_save(&text, "list/playlist.json");
}

void bench_large(void)
{
    struct short_string path = large_show_write(LARGE_SHOW_SECONDS);
    puts("The large show: 200 universes of 170 RGB pixels, 40 fps, 4 minutes");
    measure_play(path.text);
    measure_render(path.text);
    measure_compile(path.text);
}

void bench_start(void)
{
    puts("From the start of `run` to first light");
    measure_first_light("the large show", large_show_write(LARGE_SHOW_SECONDS).text);
    measure_first_light("a list of 100 shows", write_long_playlist().text);
    measure_first_light(
        "one of those, with the others in its folder",
        scratch_write("list/playlist.json", "{'cuelight': 1, 'shows': ['0.json']}").text);
}
