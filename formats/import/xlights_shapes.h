/* How many pixels an xLights model has, and where they stand, seen from the front. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_SHAPES_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_SHAPES_H

#include "engine/rig/place.h"
#include "formats/import/foreign_xml.h"

/* At least 1. Without `has_nodes`, a whole string is one pixel. */
size_t xlights_pixel_count(const xmlNode *model, bool has_nodes);

/* Lines, arches, matrices, trees, rings and custom models keep their shapes; others become
 * rings. */
void xlights_place_pixels(const xmlNode *model, struct point *points, size_t count);

#endif
