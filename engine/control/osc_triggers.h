/*
 * Turns an OSC message into triggers: those that the playlist maps to its address, or else the one
 * that "/cuelight/VERB" or "/cuelight/VERB/NAME" names.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_OSC_TRIGGERS_H
#define CUELIGHT_ENGINE_CONTROL_OSC_TRIGGERS_H

#include "engine/control/osc.h"
#include "engine/playback/sequencer.h"

typedef void trigger_handler(void *context, const char *trigger);

/* Calls the handler for each trigger. Returns false if the address matches nothing. */
bool osc_find_triggers(const struct osc_message *message, const struct sequencer *sequencer,
                       trigger_handler *handler, void *context);

#endif
