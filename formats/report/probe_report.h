/* Writes the results of a probe, using the rig's device and fixture names. */
#ifndef CUELIGHT_FORMATS_REPORT_PROBE_REPORT_H
#define CUELIGHT_FORMATS_REPORT_PROBE_REPORT_H

#include <stdio.h>

#include "engine/output/probe.h"

/* `results` has an entry for each chip of the link. Returns the number of faults. */
size_t probe_report_write(FILE *file, const struct link *link,
                          const struct led_test_result *results);

/* Writes which faults each type of chip in the rig cannot detect. */
void probe_report_caveats(FILE *file, const struct rig *rig);

#endif
