/*
 * Compiles one bus. The tactics are greedy, so it makes further passes where they may do better,
 * and keeps the best: one that fits the bus before one that does not, and then the smaller. The
 * last resort is a pass without tactics, so the result is never larger than that.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H
#define CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H

#include "engine/compile/pass.h"

struct bus_result {
    struct pass_result best;
    struct blink_reports blinks;
};

/*
 * Fills a zeroed result; free it either way. `wanted` gives the source, the bus, the tactics,
 * `fit`, `cancel` and the progress callback, which follows the first pass.
 */
bool bus_compile(const struct pass_settings *wanted, struct bus_result *result,
                 struct error *error);

void bus_result_free(struct bus_result *result);

#endif
