/* Puts a draft onto the user's rig, and drops its empty tracks. */
#ifndef CUELIGHT_FORMATS_IMPORT_DRAFT_MAPPING_H
#define CUELIGHT_FORMATS_IMPORT_DRAFT_MAPPING_H

#include "formats/import/draft_show.h"

/* Aims each track at fixtures: by name, or else by channel, counted through the fixtures. */
void draft_map_onto(struct draft_show *draft, const struct rig *rig);

#endif
