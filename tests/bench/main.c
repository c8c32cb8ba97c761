#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/array.h"
#include "tests/bench/bench.h"
#include "tests/support/test.h"

void print_figure(const char *what, double value, const char *unit, bool at_min, double limit)
{
    bool met = at_min ? value >= limit : value <= limit;
    printf("  %-52s %9.2f %-3s  target %s %g  %s\n", what, value, unit, at_min ? ">=" : "<=", limit,
           met ? "met" : "MISSED");
}

/*
 * Keeps the parts apart: a command's peak memory starts at that of the process that runs it, and
 * one part leaves the network.
 */
static void run_in_child(void (*part)(void))
{
    pid_t child = fork();
    require(child >= 0);
    if (child == 0) {
        part();
        exit(0);
    }
    int status;
    require(waitpid(child, &status, 0) == child && status == 0);
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        {"play", bench_play},       {"layers", bench_layers},         {"large", bench_large},
        {"scale", bench_scale},     {"music", bench_music},           {"import", bench_import},
        {"bytes", bench_bytes},     {"brightness", bench_brightness}, {"start", bench_start},
        {"compile", bench_compile}, {"editor", bench_editor},         {"edit", bench_edit},
        {"sync", bench_sync},
    };

    setvbuf(stdout, NULL, _IOLBF, 0);
    bool ran = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (count < 2 || strcmp(words[1], parts[i].name) == 0) {
            run_in_child(parts[i].run);
            ran = true;
        }
    }
    if (!ran) {
        fprintf(stderr, "no part of the benchmark is named \"%s\"\n", words[1]);
    }
    return ran ? 0 : 2;
}
