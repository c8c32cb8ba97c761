/* Measures each chip's peak current over a show, and chooses the offsets that lower it. */
#ifndef CUELIGHT_ENGINE_COMPILE_CURRENT_METER_H
#define CUELIGHT_ENGINE_COMPILE_CURRENT_METER_H

#include "engine/encode/plan/report.h"

struct current_meter;

/* Returns a meter to release with `free`, or NULL if memory runs out. */
struct current_meter *current_meter_new(const struct bus *bus);

/* Records the chips' states after a frame. */
void current_meter_add(struct current_meter *meter, const struct chip_state *states);

/* Sets the automatic offsets in `setup`, and fills a report for each device. */
void current_meter_finish(struct current_meter *meter, struct bus_setup *setup,
                          struct device_report *reports);

#endif
