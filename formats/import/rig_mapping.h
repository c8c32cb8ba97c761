/* Maps imported tracks to the user's rig. */
#ifndef CUELIGHT_FORMATS_IMPORT_RIG_MAPPING_H
#define CUELIGHT_FORMATS_IMPORT_RIG_MAPPING_H

#include "formats/import/import_model.h"

/*
 * Retargets each track by name, or else by channel, counting through the rig's fixtures in order.
 * Drops empty tracks.
 */
void import_map_to_rig(struct import_model *model, const struct rig *rig);

#endif
