/* Tracks which chips of a link are unreachable, and logs each outage once. */
#ifndef CUELIGHT_ENGINE_OUTPUT_OUTAGE_H
#define CUELIGHT_ENGINE_OUTPUT_OUTAGE_H

#include "engine/output/link.h"

enum { RETRY_INTERVAL_US = 200000 };

/*
 * Records the result of a transfer to `unit`: a failure marks it lost, and a success restores it.
 */
void outage_record(struct link *link, struct unit *unit, enum transfer result);

/* Records that `unit` answers but lost its register contents. `problem` is the text to log. */
void outage_record_state_loss(struct link *link, struct unit *unit, const char *problem);

/* Tries to reopen an unplugged adapter. On success, all its units become due for a retry. */
void outage_try_reopening(struct link *link);

#endif
