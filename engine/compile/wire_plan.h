/* Adds up the loads of the buses on one wire, and divides its time among them. */
#ifndef CUELIGHT_ENGINE_COMPILE_WIRE_PLAN_H
#define CUELIGHT_ENGINE_COMPILE_WIRE_PLAN_H

#include "engine/compile/bus_attempt.h"

struct wire_planner {
    const struct show *show;
    struct bus_result *results; /* for every bus of the rig */
    bool fit;                   /* an oversized frame is then no overload */
    const atomic_bool *cancel;  /* or NULL */
};

/*
 * Sets `wire_load` in the report of each bus on the wire that starts with `first`.
 *
 * If a shared wire is too slow, and `time_budgets` is not NULL, each of its buses gets an array
 * there, by index, for `encoder_settings`. The caller frees them, even after a failure.
 */
bool wire_plan(const struct wire_planner *planner, const struct bus *first, float **time_budgets,
               struct error *error);

#endif
