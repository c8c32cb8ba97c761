/* Which chips of a link are out of reach, and telling the user so: once, however often it fails. */
#ifndef CUELIGHT_ENGINE_OUTPUT_OUTAGE_H
#define CUELIGHT_ENGINE_OUTPUT_OUTAGE_H

#include "engine/output/link.h"

enum { RETRY_INTERVAL_US = 200000 };

/* Takes the result of a transfer with one unit, which is lost unless that succeeded. */
void outage_note(struct link *link, struct unit *unit, enum transfer result);

/* A unit answers, but did not hold what it was given. */
void outage_note_relapse(struct link *link, struct unit *unit, const char *what);

/* If the adapter was unplugged and is back, its units are due for a retry. */
void outage_try_reopening(struct link *link);

#endif
