/* A stream as text: a line for each transaction, in order of time. */
#ifndef CUELIGHT_FORMATS_REPORT_DUMP_H
#define CUELIGHT_FORMATS_REPORT_DUMP_H

#include <stdio.h>

#include "engine/stream/stream.h"

struct dump_options {
    bool explain;                /* a comment after each line, with register names and reasons */
    const struct device *device; /* only what this one hears, or NULL */
    int64_t from_frame;          /* after 0, the set-up leads to the frame before this one */
};

bool dump_write(FILE *file, const struct stream *stream, const struct dump_options *options,
                struct error *error);

#endif
