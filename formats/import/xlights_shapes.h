/* The number of pixels in an xLights model, and their positions seen from the front. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_SHAPES_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_SHAPES_H

#include "engine/rig/place.h"
#include "formats/import/xml_helpers.h"

/* Returns at least 1. Without `has_nodes`, a whole string is one pixel. */
size_t xlights_pixel_count(const xmlNode *element, bool has_nodes);

/* Lines, arches, matrices, trees, rings and custom models keep their shapes; others become
 * rings. */
void xlights_place_pixels(const xmlNode *element, struct point *points, size_t count);

#endif
