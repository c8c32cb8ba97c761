/* Other programs' files as show documents. The kind is told by the extension. */
#ifndef CUELIGHT_FORMATS_IMPORT_IMPORT_H
#define CUELIGHT_FORMATS_IMPORT_IMPORT_H

#include "base/log.h"
#include "engine/show/show.h"

#define MARKS_EXTENSIONS ".xtiming .txt"
#define IMPORT_EXTENSIONS ".lms .las .xsq .fseq " MARKS_EXTENSIONS

struct import_options {
    const struct show *rig;          /* to map onto, as loaded from its file; or NULL to make one */
    bool rendered;                   /* an .xsq plays the .fseq beside it */
    const struct node *marks;        /* whose names are taken; or NULL */
    const struct log_sink *log_sink; /* for warnings, and at the end, the count of what was kept */
};

/* Also true for a sequencer's format that is known and not read. */
bool import_recognises(const char *path);

/* Whether it is an .xsq with its .fseq beside it. */
bool import_has_rendering(const char *path);

/* NULL on failure. The document's paths are relative to `path`. */
struct node *import_file(const char *path, const struct import_options *options,
                         struct arena *arena, struct error *error);

#endif
