/* A show for other tools. The kind is told by the extension. */
#ifndef CUELIGHT_FORMATS_EXPORT_EXPORT_H
#define CUELIGHT_FORMATS_EXPORT_EXPORT_H

#include "formats/playable.h"

#define LEVEL_EXTENSIONS ".fseq .csv" /* these need a show's cues, and no stream */
#define EXPORT_EXTENSIONS ".cuestream " LEVEL_EXTENSIONS " .vcd .c .h .ino"

/* For a path with one of those. */
bool export_file(const struct playable *playable, const char *path, struct error *error);

#endif
