/* Runs a station on a thread of its own, for a program that has other work. */
#ifndef CUELIGHT_ENGINE_CONTROL_ATTENDANT_H
#define CUELIGHT_ENGINE_CONTROL_ATTENDANT_H

#include "engine/control/station.h"

struct attendant;

/* Takes the hardware before it returns. The settings' listener is called from the thread, and their
 * `input` is not used. NULL on failure. */
struct attendant *attendant_start(struct repertoire *repertoire, struct station_settings settings,
                                  struct error *error);

/* Passes a trigger on, and never waits for it. False for one that makes no sense. */
bool attendant_tell(struct attendant *attendant, const char *trigger, struct error *error);

/* Whether a show is on, or a trigger is still on its way. */
bool attendant_is_busy(struct attendant *attendant);

/* Darkens every output, and frees it. False where playing had failed, or some may still be lit. */
bool attendant_stop(struct attendant *attendant, struct error *error);

#endif
