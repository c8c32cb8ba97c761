/* The parts of the benchmark. Each prints its figures beside their targets. */
#ifndef CUELIGHT_TESTS_BENCH_BENCH_H
#define CUELIGHT_TESTS_BENCH_BENCH_H

#include "base/text.h"

void bench_brightness(void);
void bench_bytes(void);
void bench_compile(void);
void bench_edit(void);
void bench_editor(void);
void bench_import(void);
void bench_large(void);
void bench_layers(void);
void bench_music(void);
void bench_play(void);
void bench_scale(void);
void bench_start(void);
void bench_sync(void);

/* The target is met where `value` is at most `limit`, or at least it if `at_min`. */
void print_figure(const char *what, double value, const char *unit, bool at_min, double limit);

#endif
