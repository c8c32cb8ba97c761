/* Loads and saves show and rig files. */
#ifndef CUELIGHT_FORMATS_SHOW_FILE_H
#define CUELIGHT_FORMATS_SHOW_FILE_H

#include "formats/document/document_file.h"

extern const struct show_readers show_file_readers;

/*
 * Loads a show, or a rig as a show without tracks. Free it with show_free. Returns NULL after
 * adding errors to `problems`.
 */
struct show *show_file_load(const char *path, struct problems *problems);

bool show_file_save(const struct show *show, const char *path, struct error *error);

#endif
