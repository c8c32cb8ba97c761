/* Adding to the rig, with the next free address and channel. Each selects what it adds. */
#ifndef CUELIGHT_EDITOR_MODEL_RIG_EDITS_H
#define CUELIGHT_EDITOR_MODEL_RIG_EDITS_H

#include "editor/model/cue_edits.h"

void edit_add_bus(const struct editing *editing, enum bus_type type);

/* On the selected bus if that suits, else on the first that does, else on a new one. */
void edit_add_device(const struct editing *editing, const struct chip *chip);

/* With a track. On the selected device, or else the first with free channels; false where none
 * has. */
bool edit_add_fixture(const struct editing *editing);

/* Of the selected fixtures and groups. */
void edit_add_group(const struct editing *editing);

#endif
