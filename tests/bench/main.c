#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "tests/bench/bench.h"

void print_figure(const char *what, double value, const char *unit, bool at_min, double limit)
{
    bool met = at_min ? value >= limit : value <= limit;
    printf("  %-52s %9.2f %-3s  target %s %g  %s\n", what, value, unit, at_min ? ">=" : "<=", limit,
           met ? "met" : "MISSED");
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        {"play", bench_play}, /* first, since a child's peak memory starts at this program's */
        {"large", bench_large},   {"scale", bench_scale},     {"music", bench_music},
        {"import", bench_import}, {"bytes", bench_bytes},     {"brightness", bench_brightness},
        {"start", bench_start},   {"compile", bench_compile}, {"editor", bench_editor},
        {"edit", bench_edit},     {"sync", bench_sync}, /* last, since it leaves the network */
    };

    setvbuf(stdout, NULL, _IOLBF, 0);
    bool ran = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (count < 2 || strcmp(words[1], parts[i].name) == 0) {
            parts[i].run();
            ran = true;
        }
    }
    if (!ran) {
        fprintf(stderr, "no part of the benchmark is named \"%s\"\n", words[1]);
    }
    return ran ? 0 : 2;
}
