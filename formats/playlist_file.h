/* A playlist and all its shows, from their files. */
#ifndef CUELIGHT_FORMATS_PLAYLIST_FILE_H
#define CUELIGHT_FORMATS_PLAYLIST_FILE_H

#include "engine/playback/show_library.h"

bool playlist_file_is(const char *path);

/*
 * Fills a zeroed repertoire from a playlist, or from one show or stream; free it either way. A
 * broken show is reported and skipped, so `problems` may have errors though this succeeds. Nothing
 * is compiled yet.
 */
bool show_library_open(struct show_library *library, const char *path, struct problems *problems);

#endif
