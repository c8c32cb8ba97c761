/* One writer for each export format. Their context is a `struct export_context`. */
#ifndef CUELIGHT_FORMATS_EXPORT_WRITERS_H
#define CUELIGHT_FORMATS_EXPORT_WRITERS_H

#include "base/file.h"
#include "formats/playable_file.h"

struct export_context {
    const struct playable *playable;
    const char *path;
};

file_writer write_fseq, write_csv, write_vcd, write_firmware;

/*
 * Returns the name as a valid C and VCD identifier: a letter, then letters, digits and underscores.
 */
struct short_string safe_name(const char *name);

#endif
