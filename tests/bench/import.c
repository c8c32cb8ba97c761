/* Benchmarks importing large files. They are written incrementally, to keep this process small. */
#include <stdio.h>

#include "tests/bench/bench.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum {
    SEQUENCE_BYTES = 20 << 20,
    EFFECTS_PER_CHANNEL = 400,
    ROUNDS = 3,
    CHANNELS = 36000,
    FRAMES = 30000
};

static void write_light_o_rama(FILE *file)
{
    fputs("<sequence><channels>\n", file);
    for (int channel = 0; ftell(file) < SEQUENCE_BYTES; channel++) {
        fprintf(file, "<channel name='c%d' savedIndex='%d'>\n", channel, channel);
        for (int i = 0; i < EFFECTS_PER_CHANNEL; i++) {
            fprintf(file,
                    "\t\t\t<effect type='intensity' startCentisecond='%d' endCentisecond='%d' "
                    "%s='%d'/>\n",
                    50 * i, 50 * i + 40, i % 2 ? "intensity" : "startIntensity='0' endIntensity",
                    1 + i % 100);
        }
        fputs("</channel>\n", file);
    }
    fputs("</channels></sequence>\n", file);
}

static void write_xlights(FILE *file)
{
    fputs(
        "<xsequence "
        "FixedPointTiming='1'><ColorPalettes><ColorPalette>C_BUTTON_Palette1=#FF8000,C_CHECKBOX_"
        "Palette1=1</ColorPalette></ColorPalettes>"
        "<EffectDB><Effect/><Effect>E_TEXTCTRL_Eff_On_End=0</Effect></EffectDB><ElementEffects>\n",
        file);
    for (int model = 0; ftell(file) < SEQUENCE_BYTES; model++) {
        fprintf(file, "<Element type='model' name='m%d'><EffectLayer>\n", model);
        for (int i = 0; i < EFFECTS_PER_CHANNEL; i++) {
            fprintf(file,
                    "        <Effect ref='%d' name='On' id='%d' startTime='%d' endTime='%d' "
                    "palette='0'/>\n",
                    i % 2, i, 500 * i, 500 * i + 400);
        }
        fputs("</EffectLayer></Element>\n", file);
    }
    fputs("</ElementEffects></xsequence>\n", file);
}

/* FSEQ version 1: uncompressed frames of 25 ms. */
static void write_recording(FILE *file)
{
    static uint8_t frame[CHANNELS];
    struct bytes head = {0};
    bytes_append(&head, "PSEQ\x1c\0\0\1\x1c\0", 10);
    bytes_append_uint(&head, CHANNELS, 4);
    bytes_append_uint(&head, FRAMES, 4);
    bytes_append(&head, "\x19\0\0\0\0\0\1\2\0\0", 10);
    fwrite(head.data, 1, head.size, file);
    bytes_free(&head);
    for (int i = 0; i < FRAMES; i++) {
        memset(frame, i, sizeof frame);
        fwrite(frame, 1, sizeof frame, file);
    }
}

static void write_scratch(const char *name, void (*write)(FILE *file))
{
    FILE *file = fopen(scratch_path(name).text, "we");
    require(file);
    write(file);
    require(!ferror(file) && fclose(file) == 0);
}

static struct process require_success(struct process process)
{
    require_that(process.status == 0, "%s", process.err);
    process_free(&process);
    return process;
}

static void time_import(const char *name)
{
    double ours_s = INFINITY;
    double parser_s = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        ours_s = fmin(ours_s, require_success(CUELIGHT("convert", name, "out.json")).seconds);
        parser_s = fmin(
            parser_s,
            require_success(process_run((const char *const[]){"xmllint", "--noout", name, NULL}))
                .seconds);
    }
    print_figure(format_text("%s, 20 MB, against xmllint", name).text, ours_s / parser_s, "x",
                 false, 3);
}

void bench_import(void)
{
    puts("Importing");
    write_scratch("large.lms", write_light_o_rama);
    time_import("large.lms");
    write_scratch("large.xsq", write_xlights);
    time_import("large.xsq");
    write_scratch("large.fseq", write_recording);
    print_figure("memory to import a 1 GB FSEQ",
                 require_success(CUELIGHT("convert", "large.fseq", "out.json")).peak_mb, "MB",
                 false, 64);
    print_figure("memory to load that show and its frames",
                 require_success(CUELIGHT("convert", "out.json", "out.xml")).peak_mb, "MB", false,
                 64);
    require(remove(scratch_path("large.fseq").text) == 0);
}
