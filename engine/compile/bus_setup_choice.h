/* The parts of a bus's setup that depend on the show: group addresses, roll-over and offsets. */
#ifndef CUELIGHT_ENGINE_COMPILE_BUS_SETUP_CHOICE_H
#define CUELIGHT_ENGINE_COMPILE_BUS_SETUP_CHOICE_H

#include "engine/encode/encoder_settings.h"

/* Sub Calls are used only if they save more than this. */
enum { MIN_SUB_CALL_SAVING_PERCENT = 1 };

/* Sets each chip's group addresses, and enables roll-over if the tactics use it. */
void bus_setup_program(struct bus_setup *setup, const struct call_groups *groups, unsigned tactics);

/*
 * Sets the defaults for a bus that is not compiled: All Call, roll-over, and the largest automatic
 * offsets.
 */
void bus_setup_choose_defaults(struct bus_setup *setup, const struct bus *bus, unsigned tactics);

/*
 * Adds Sub Calls to those defaults, from a survey of a few short windows spread over the show, so
 * the time taken does not depend on the show's length. Returns false and sets `error` on failure.
 */
bool bus_setup_choose_sub_calls(struct bus_setup *setup, const struct bus *bus,
                                struct channel_source *source, unsigned tactics,
                                struct error *error);

#endif
