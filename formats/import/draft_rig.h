/* Gives a draft its rig. Both also drop its empty tracks. */
#ifndef CUELIGHT_FORMATS_IMPORT_DRAFT_RIG_H
#define CUELIGHT_FORMATS_IMPORT_DRAFT_RIG_H

#include "formats/import/draft_show.h"

/* Chains of TLC5955s, whose 16 bits show any level as it was. False where there are too many props.
 */
bool draft_generate_rig(struct draft_show *draft, struct error *error);

/* Aims each track at the user's fixtures: by name, or else by channel, counted through the
 * fixtures. */
void draft_map_onto(struct draft_show *draft, const struct rig *rig);

#endif
