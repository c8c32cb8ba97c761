/*
 * The work between frames that keeps a link right. Each unit is visited in turn: a lost one is set
 * up again, one that can be read is compared with what it should hold, and a write-only one is
 * given all of that again, in a way that leaves its light alone.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_HEALTH_CHECK_H
#define CUELIGHT_ENGINE_OUTPUT_HEALTH_CHECK_H

#include "engine/output/link.h"

/* `link_service` wants calling at least this often. */
enum { HEALTH_CHECK_INTERVAL_US = 100000 };

/* Spreads the first visits over a round. False when memory runs out. */
bool health_check_schedule(struct link *link);

/* Makes the visits that are due and end before `until_us`, and those that cannot wait longer. */
void link_service(struct link *link, int64_t until_us);

#endif
