/* Writes the compiler's report as text or as JSON. */
#ifndef CUELIGHT_FORMATS_REPORT_REPORT_FILE_H
#define CUELIGHT_FORMATS_REPORT_REPORT_FILE_H

#include <stdio.h>

#include "engine/compile/compile.h"
#include "engine/compile/light_accuracy.h"

void report_write_text(FILE *file, const struct stream *stream, const struct report *report);

/* Returns the width of the text report's first column. */
int report_name_width(const struct rig *rig);

/* Writes only the section on supply current and heat. Writes nothing for a rig without "power". */
void report_write_power(FILE *file, const struct show *show, const struct power_report *power);

/* Writes only the time spent at ineffective PWM levels. Writes nothing if there is none. */
void report_write_dim_light(FILE *file, const struct show *show, const struct report *report);

/* Writes only what the users of the rig's chips must know, if there is anything. */
void report_write_hazards(FILE *file, const struct rig *rig);

/*
 * `accuracies` has an entry for each bus, or is NULL if the stream was not verified. Returns false
 * if memory runs out.
 */
bool report_write_json(FILE *file, const struct stream *stream, const struct report *report,
                       const struct light_accuracy *accuracies);

#endif
