#include "engine/compile/wire_plan.h"

#define ROUNDING 1e-6F

static size_t load_count(const struct wire_planner *planner)
{
    return (size_t)planner->show->frame_count + 1;
}

static bool add_loads(const struct wire_planner *planner, const struct bus *bus, float *loads,
                      struct error *error)
{
    return bus_stream_add_loads(&planner->results[bus->index].best.stream, planner->show, loads,
                                planner->cancel, error);
}

/* An oversized frame is divided in proportion to the loads. In any other, spare time is split. */
static bool divide_time(const struct wire_planner *planner, const struct bus *first,
                        const float *totals, float **time_budgets, struct error *error)
{
    float bus_count = 0;
    for (const struct bus *bus = first; bus; bus = bus->next_on_wire) {
        bus_count++;
    }
    for (const struct bus *bus = first; bus; bus = bus->next_on_wire) {
        float *budgets = time_budgets[bus->index] = array_new(load_count(planner), sizeof *budgets);
        if (!(budgets ? add_loads(planner, bus, budgets, error) : FAIL_NO_MEMORY(error))) {
            return false;
        }
        for (size_t i = 0; i < load_count(planner); i++) {
            budgets[i] = totals[i] > 1 + ROUNDING
                             ? budgets[i] / totals[i]
                             : budgets[i] + (1 + ROUNDING - totals[i]) / bus_count;
        }
    }
    return true;
}

bool wire_plan(const struct wire_planner *planner, const struct bus *first, float **time_budgets,
               struct error *error)
{
    if (!bus_shares_wire(first)) {
        struct bus_report *report = &planner->results[first->index].best.report;
        report->wire_load = report->load;
        return true;
    }
    float *totals = array_new(load_count(planner), sizeof *totals);
    bool planned = totals || FAIL_NO_MEMORY(error);
    for (const struct bus *bus = first; planned && bus; bus = bus->next_on_wire) {
        planned = add_loads(planner, bus, totals, error);
    }
    struct load_summary load = {0};
    for (size_t i = 0; planned && i < load_count(planner); i++) {
        load_summary_add(&load, (int64_t)i, totals[i], !planner->fit && totals[i] > 1 + ROUNDING);
    }
    for (const struct bus *bus = first; bus; bus = bus->next_on_wire) {
        planner->results[bus->index].best.report.wire_load = load;
    }
    if (planned && time_budgets && load.peak > 1 + ROUNDING) {
        planned = divide_time(planner, first, totals, time_budgets, error);
    }
    free(totals);
    return planned;
}
