/* Loads a playlist and all of its shows. */
#ifndef CUELIGHT_FORMATS_PLAYLIST_FILE_H
#define CUELIGHT_FORMATS_PLAYLIST_FILE_H

#include "engine/playback/show_library.h"

/* Returns true if the file can be read and contains a playlist. */
bool playlist_file_is(const char *path);

/*
 * Fills a zeroed library from a playlist, or from one show or stream, without compiling. Free the
 * library even after a failure. A broken show is reported and skipped, so `problems` may have
 * errors even if this succeeds.
 */
bool show_library_open(struct show_library *library, const char *path, struct problems *problems);

/* Fills a zeroed library with a late entry for each show in a folder. It stays empty on failure. */
void show_library_open_folder(struct show_library *library, const char *folder);

#endif
