/* What a probe found, in the rig's own names. */
#ifndef CUELIGHT_FORMATS_REPORT_PROBE_REPORT_H
#define CUELIGHT_FORMATS_REPORT_PROBE_REPORT_H

#include <stdio.h>

#include "engine/output/probe.h"

/* `results` has an entry for each chip of the link. Returns the number of faults. */
size_t probe_report_write(FILE *file, const struct link *link,
                          const struct led_test_result *results);

/* What each kind of chip in the rig cannot tell. */
void probe_report_caveats(FILE *file, const struct rig *rig);

#endif
