/* The compiler's report, for people and for scripts. */
#ifndef CUELIGHT_FORMATS_REPORT_FILE_H
#define CUELIGHT_FORMATS_REPORT_FILE_H

#include <stdio.h>

#include "engine/compile/compile.h"

void report_write_text(FILE *file, const struct stream *stream, const struct report *report);

/* False when memory runs out. */
bool report_write_json(FILE *file, const struct stream *stream, const struct report *report);

#endif
