/* Reads the models and groups of xlights_rgbeffects.xml as props, with positions and channels. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_LAYOUT_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_LAYOUT_H

#include "formats/import/import_model.h"

/* Looks in the sequence's folder and its parent. A missing layout gives a warning and no props. */
bool read_xlights_layout(struct import_model *model, struct error *error);

#endif
