/* Exports a show for other tools. The extension selects the format. */
#ifndef CUELIGHT_FORMATS_EXPORT_EXPORT_H
#define CUELIGHT_FORMATS_EXPORT_EXPORT_H

#include "formats/playable_file.h"

#define LEVEL_EXTENSIONS ".fseq .csv" /* these need a show's cues, not a stream */
#define EXPORT_EXTENSIONS ".cuestream " LEVEL_EXTENSIONS " .vcd .c .h .ino"

/* `path` must have one of EXPORT_EXTENSIONS. */
bool export_file(const struct playable *playable, const char *path, struct error *error);

#endif
