/* Generates a rig for an import that was given none. */
#ifndef CUELIGHT_FORMATS_IMPORT_RIG_GENERATOR_H
#define CUELIGHT_FORMATS_IMPORT_RIG_GENERATOR_H

#include "formats/import/import_model.h"

/*
 * Adds a rig of TLC5955 chains, whose 16 bits reproduce any imported level, and drops empty tracks.
 * Fails if the props have too many channels.
 */
bool import_generate_rig(struct import_model *model, struct error *error);

#endif
