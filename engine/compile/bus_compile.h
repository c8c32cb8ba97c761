/*
 * Compiles one bus. The tactics are greedy, so further passes are made where they may do better. A
 * result that fits the bus beats one that does not; otherwise the smaller wins. The last resort is
 * a pass without tactics, so the result is never larger than that.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H
#define CUELIGHT_ENGINE_COMPILE_BUS_COMPILE_H

#include "engine/compile/pass.h"

struct bus_result {
    struct pass_result best;
    struct blink_reports blinks;
};

/*
 * Fills `result`, which must be zeroed. `wanted` supplies the source, the bus, the tactics, `fit`,
 * `cancel` and the progress callback, which covers the first pass only. Returns false and sets
 * `error` on failure. Call `bus_result_free` in either case.
 */
bool bus_compile(const struct pass_settings *wanted, struct bus_result *result,
                 struct error *error);

void bus_result_free(struct bus_result *result);

#endif
