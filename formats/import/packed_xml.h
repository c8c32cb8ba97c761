/* xLights' <CompressedData>: base64 of zstd of further elements. */
#ifndef CUELIGHT_FORMATS_IMPORT_PACKED_XML_H
#define CUELIGHT_FORMATS_IMPORT_PACKED_XML_H

#include "formats/import/foreign_xml.h"

/* Adds what each one holds to the root. */
bool packed_xml_unpack(xmlDoc *document, const char *path, struct error *error);

#endif
