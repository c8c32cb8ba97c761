/* The models and groups of xlights_rgbeffects.xml, with their places and channels, as props. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_LAYOUT_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_LAYOUT_H

#include "formats/import/draft_show.h"

/* From the sequence's folder or the one above. A missing layout is told of, and gives no props. */
bool read_xlights_layout(struct draft_show *draft, struct error *error);

#endif
