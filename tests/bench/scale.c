/* Ten times the cues, over ten times the length. Each figure is the best of several runs. */
#include <stdio.h>

#include "tests/bench/bench.h"
#include "tests/support/json_text.h"
#include "tests/support/oversize.h"
#include "tests/support/test.h"

enum { FIXTURES = 20, FEW_CUES = 10000 };

static const struct shape {
    const char *name;
    const char *cue;
    double cue_s;
    int cues_on_a_track; /* 0 for a track to each fixture */
    bool uses_marks;
} shapes[] = {
    {"fades", "'type': 'fade', 'from': 'red', 'to': 'blue'", 0.5, 0, false},
    {"free blinks", "'type': 'blink', 'color': 1, 'period': 0.5", 3, 0, false},
    {"comets, each at its own mark", "'type': 'comet', 'period': 0.3", 0.5, 0, true},
    {"colours, ten to a track", "'type': 'set', 'color': 'gold', 'fade_in': 0.1", 0.5, 10, false},
};

static void write_rig(struct json_text *text)
{
    json_add(text,
             "'rig': {'buses': [{'name': 'm', 'type': 'i2c', 'clock': 1000000}], 'devices': [");
    for (int i = 0; i < FIXTURES / 5; i++) {
        json_item(text, "{'name': 'd%d', 'chip': 'pca9955', 'bus': 'm', 'address': %d}", i,
                  0x60 + i);
    }
    json_add(text, "], 'fixtures': [");
    for (int i = 0; i < FIXTURES; i++) {
        json_item(text, "{'name': 'f%d', 'device': 'd%d', 'channel': %d, 'colors': 'rgb'}", i,
                  i / 5, i % 5 * 3);
    }
    json_add(text, "]},\n");
}

static struct short_string write_show(const struct shape *shape, int cues)
{
    struct json_text text = {0};
    int each = cues / FIXTURES;
    int on_a_track = shape->cues_on_a_track ? shape->cues_on_a_track : each;
    json_add(&text, "{'cuelight': 1, ");
    write_rig(&text);
    json_add(&text, "'marks': [");
    for (int i = 0; shape->uses_marks && i < cues; i++) {
        json_item(&text, "{'name': 'm%d', 'at': %g}", i, i % each * shape->cue_s);
    }
    json_add(&text, "], 'tracks': [");
    for (int i = 0; i < cues; i++) {
        if (i % on_a_track == 0) {
            json_item(&text, "{'target': 'f%d', 'cues': [", i / each);
        }
        struct short_string at = shape->uses_marks ? format_text("'@m%d'", i)
                                                   : format_text("%g", i % each * shape->cue_s);
        json_item(&text, "\n{%s, 'at': %s, 'for': %g}%s", shape->cue, at.text, shape->cue_s * 0.8,
                  (i + 1) % on_a_track == 0 ? "]}" : "");
    }
    json_add(&text, "]}");
    return json_save(&text, "scale.json");
}

struct cost {
    double seconds, peak_mb;
};

static struct cost compile_cues(const struct shape *shape, int cues)
{
    struct short_string path = write_show(shape, cues);
    struct cost best = {INFINITY, 0};
    for (int run = 0; run < 5; run++) {
        struct process process = CUELIGHT("compile", path.text, "-o", "scale.cuestream");
        require_that(process.status == 0, "%s", process.err);
        best = (struct cost){fmin(best.seconds, process.seconds), process.peak_mb};
        process_free(&process);
    }
    return best;
}

static void refuse_oversize_files(void)
{
    double slowest_s = 0;
    size_t count = 0;
    for (; oversize_at(count); count++) {
        struct process process = oversize_refuse(oversize_at(count), "ulimit -v 262144");
        slowest_s = fmax(slowest_s, process.seconds);
        process_free(&process);
    }
    printf("Refusing %zu files that are past a limit, in 256 MB\n", count);
    print_figure("the slowest", slowest_s, "s", false, 1);
}

void bench_scale(void)
{
    refuse_oversize_files();
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        struct cost few = compile_cues(&shapes[i], FEW_CUES);
        struct cost many = compile_cues(&shapes[i], 10 * FEW_CUES);
        printf("100,000 %s: %.2f s in %.0f MB; 10,000: %.2f s in %.0f MB\n", shapes[i].name,
               many.seconds, many.peak_mb, few.seconds, few.peak_mb);
        print_figure("time, against 10,000", many.seconds / few.seconds, "x", false, 12);
        print_figure("memory, against 10,000", many.peak_mb / few.peak_mb, "x", false, 12);
    }
}
