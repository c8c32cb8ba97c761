/* Imports other programs' files as show documents. The extension selects the format. */
#ifndef CUELIGHT_FORMATS_IMPORT_IMPORT_H
#define CUELIGHT_FORMATS_IMPORT_IMPORT_H

#include "base/log.h"
#include "engine/show/show.h"

#define MIDI_EXTENSIONS ".mid .midi .kar .rmi"
#define MARKS_EXTENSIONS ".xtiming .txt " MIDI_EXTENSIONS
#define IMPORT_EXTENSIONS ".lms .las .xsq .fseq " MARKS_EXTENSIONS

/* Starts the name of each set of marks that holds a MIDI file's notes. */
#define NOTES_SET_PREFIX "notes: "

struct import_options {
    const struct show *rig;          /* the rig to map to, or NULL to generate one */
    bool rendered;                   /* for an .xsq: play the .fseq beside it */
    const struct node *marks;        /* existing marks, whose names to avoid; or NULL */
    const struct log_sink *log_sink; /* receives warnings and the final summary */
};

/* Returns whether the extension is known, even if only to explain that it is unsupported. */
bool import_recognises(const char *path);

/* Returns whether the path is an .xsq with a rendered .fseq beside it. */
bool import_has_rendering(const char *path);

/* Returns a document allocated in `arena`, or NULL on failure. Its paths are relative to `path`. */
struct node *import_file(const char *path, const struct import_options *options,
                         struct arena *arena, struct error *error);

#endif
