/* Makes a rig for a draft, and drops its empty tracks. */
#ifndef CUELIGHT_FORMATS_IMPORT_DRAFT_RIG_H
#define CUELIGHT_FORMATS_IMPORT_DRAFT_RIG_H

#include "formats/import/draft_show.h"

/* Chains of TLC5955s, whose 16 bits show any level as it was. False where there are too many
 * props. */
bool draft_generate_rig(struct draft_show *draft, struct error *error);

#endif
