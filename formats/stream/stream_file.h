/* Compiled shows on disk. docs/stream.md gives the layout. */
#ifndef CUELIGHT_FORMATS_STREAM_STREAM_FILE_H
#define CUELIGHT_FORMATS_STREAM_STREAM_FILE_H

#include "engine/stream/stream.h"

#define STREAM_EXTENSION ".cuestream"
#define STREAM_MAGIC                                                                               \
    "\x89"                                                                                         \
    "CUE\r\n\x1a\n"

enum { STREAM_MAGIC_SIZE = 8, STREAM_VERSION = 1, STREAM_CHECKSUM_SIZE = 4 };

/* By its extension or its first bytes. */
bool stream_file_is(const char *path);

bool stream_file_save(const struct stream *stream, const char *path, struct error *error);

/*
 * Checks the whole file, and leaves the frames in it. `*show` gets the rig and the timing, without
 * tracks; the caller frees it after the stream, and also where this returns NULL.
 */
struct stream *stream_file_open(const char *path, struct show **show, struct error *error);

#endif
