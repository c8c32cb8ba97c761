/*
 * Runs the pipeline over a whole show, and saves each bus's traffic as a stream. The same show and
 * options always give the same bytes.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_COMPILE_H
#define CUELIGHT_ENGINE_COMPILE_COMPILE_H

#include <stdatomic.h>

#include "engine/encode/plan/report.h"
#include "engine/stream/stream.h"

/* Which buses to compile. The others get a set-up and no frames, and are encoded as they play. */
enum compile_extent {
    COMPILE_ALL,
    COMPILE_PLANNED,  /* those that gain from seeing the whole show, or that it could overload */
    COMPILE_IF_HEAVY, /* none; but see `playable_compile` */
    COMPILE_NONE,
};

struct compile_options {
    unsigned tactics; /* ALL_TACTICS, or some of them */
    bool fit;         /* postpone changes where a frame is too large, instead of failing */
    bool is_preview;  /* report overloads and hardware faults as errors, but succeed anyway */
    enum compile_extent extent;
    const struct supply_gains *gains; /* from `limiter_plan`, or NULL to plan them here */

    /* Optional. Once another thread sets this, the compile soon ends with an error. */
    const atomic_bool *cancel;

    /* Optional. It is called from the compiler's threads, but by one at a time. */
    void (*progress)(void *context, double fraction_done);
    void *context;
};

/*
 * Returns NULL after adding errors to `problems`. The show must outlive the stream and the report.
 * Tolerances and power are assessed only with COMPILE_ALL.
 */
struct stream *compile(const struct show *show, const struct compile_options *options,
                       struct report *report, struct problems *problems);

#endif
