/* Finds faults in a rig's chips, LEDs and wiring. */
#ifndef CUELIGHT_ENGINE_OUTPUT_PROBE_H
#define CUELIGHT_ENGINE_OUTPUT_PROBE_H

#include "devices/transport/diagnosis.h"
#include "engine/output/link.h"

/* Sets the chips up with every output off. */
bool probe_set_up(struct link *link, struct error *error);

/*
 * Runs each chip's built-in LED test. `results` has a zeroed entry for each chip. The channels in
 * use flash briefly.
 */
void probe_test(struct link *link, struct led_test_result *results);

/* Lights one channel of one device, and no others. With a NULL device, it lights none. */
bool probe_light(struct link *link, const struct device *device, unsigned channel,
                 struct error *error);

#endif
