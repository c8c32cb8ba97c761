/* Compiles a show to the bytes of its buses. The same show and options always give the same
 * bytes. */
#ifndef CUELIGHT_ENGINE_COMPILE_COMPILE_H
#define CUELIGHT_ENGINE_COMPILE_COMPILE_H

#include "engine/encode/plan/report.h"
#include "engine/stream/stream.h"

struct compile_options {
    unsigned tactics; /* ALL_TACTICS, or some of them */
    bool fit;         /* put changes off where a frame is too large, instead of failing */

    bool keeps_overloaded; /* frames that are too large are still errors, but the stream is returned
                            */

    /* Optional. It is called from the compiler's threads, but by one at a time. */
    void (*progress)(void *context, double fraction_done);
    void *context;
};

/* NULL after reporting why not. The show must outlive the stream and the report. */
struct stream *compile(const struct show *show, const struct compile_options *options,
                       struct report *report, struct problems *problems);

#endif
