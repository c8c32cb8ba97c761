/* Playlists of plain shows in the scratch folder. */
#ifndef CUELIGHT_TESTS_SUPPORT_PLAYLISTS_H
#define CUELIGHT_TESTS_SUPPORT_PLAYLISTS_H

#include "formats/playlist_file.h"

/* "NAME.json", which holds one grey on a PCA9955's channel 0 for so long. */
void write_steady_show(const char *name, double level, double seconds);

/* `fields` follow the version. It returns the messages, until the next call. */
const char *open_playlist(struct show_library *library, const char *fields);

#endif
