/*
 * Compiles one bus. The tactics are greedy, so it makes further passes where they may do better,
 * and keeps the best: one that fits before one that does not, and then the smaller. The last
 * resort is a pass without tactics, so the result is never larger than that.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H
#define CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H

#include "engine/encode/pass.h"

struct bus_result {
    struct bus_stream stream;
    struct bus_report report;
    struct blink_reports blinks;
};

/* Takes the timeline, bus, tactics, `fit` and progress from `wanted`. Fills a zeroed result. */
bool bus_compile(const struct pass_settings *wanted, struct bus_result *result,
                 struct error *error);

void bus_result_free(struct bus_result *result);

#endif
