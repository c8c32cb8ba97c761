/* Writes a stream as text: one line for each transaction, in time order. */
#ifndef CUELIGHT_FORMATS_REPORT_DUMP_H
#define CUELIGHT_FORMATS_REPORT_DUMP_H

#include <stdio.h>

#include "engine/stream/stream.h"

struct dump_options {
    bool explain;                /* add comments with register names and reasons */
    const struct device *device; /* show only messages to this device; or NULL */
    int64_t from_frame;          /* if not 0, the setup restores the previous frame */
};

bool dump_write(FILE *file, const struct stream *stream, const struct dump_options *options,
                struct error *error);

#endif
