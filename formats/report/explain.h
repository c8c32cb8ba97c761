/* Describes what a message does, by sending it to the chip models. */
#ifndef CUELIGHT_FORMATS_REPORT_EXPLAIN_H
#define CUELIGHT_FORMATS_REPORT_EXPLAIN_H

#include "devices/model_bus.h"
#include "engine/rig/rig.h"

/* Delivers the message, without a STOP, and appends comment lines. `purpose` may be NULL. */
void explain_message(struct model_bus *models, const struct bus *bus, const struct message *message,
                     const char *purpose, struct bytes *comments);

#endif
