/*
 * Checks a link's chips between frames, one unit at a time. A lost unit is initialised again. A
 * readable one is compared with its expected state. A write-only one has its whole state rewritten,
 * in a way that does not disturb its outputs. If there is time left, its fault flags are read too.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_HEALTH_CHECK_H
#define CUELIGHT_ENGINE_OUTPUT_HEALTH_CHECK_H

#include "engine/output/link.h"

/* Call `link_service` at least this often. */
enum { HEALTH_CHECK_INTERVAL_US = 100000 };

/* Spreads the first checks evenly over one check period. Returns false if memory runs out. */
bool health_check_schedule(struct link *link);

/* Notes that a frame has rewritten every register, so that no check needs to delay a later one. */
void health_check_note_rewrite(struct link *link);

/* Runs the checks that are due and will finish before `until_us`, and any that are long overdue. */
void link_service(struct link *link, int64_t until_us);

#endif
