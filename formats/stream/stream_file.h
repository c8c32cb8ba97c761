/* Compiled shows on disk. docs/stream.md gives the layout. */
#ifndef CUELIGHT_FORMATS_STREAM_STREAM_FILE_H
#define CUELIGHT_FORMATS_STREAM_STREAM_FILE_H

#include "engine/stream/stream.h"

#define STREAM_EXTENSION ".cuestream"
#define STREAM_MAGIC                                                                               \
    "\x89"                                                                                         \
    "CUE\r\n\x1a\n"

enum {
    STREAM_MAGIC_SIZE = 8,
    STREAM_VERSION_UNCOMPRESSED = 1,
    STREAM_VERSION = 2,
    STREAM_CHECKSUM_SIZE = 4,
};

/* Returns whether the file has a stream's extension or magic number. */
bool stream_file_is(const char *path);

/* Writes the current version, whichever version the stream was opened from. */
bool stream_file_save(const struct stream *stream, const char *path, struct error *error);

/*
 * Validates the file and returns its stream, or NULL. Frames are read from the file on demand.
 * `*show` receives the rig and the timing, without tracks. The caller frees it after the stream,
 * even when this returns NULL.
 */
struct stream *stream_file_open(const char *path, struct show **show, struct error *error);

#endif
