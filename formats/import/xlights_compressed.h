/* xLights' <CompressedData> elements: more XML, compressed with zstd and encoded as base64. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_COMPRESSED_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_COMPRESSED_H

#include "formats/import/xml_helpers.h"

/* Decompresses each one and adds its contents to the document's root. */
bool xlights_expand_compressed(xmlDoc *document, const char *path, struct error *error);

#endif
