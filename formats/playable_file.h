/* Opens a show file or a stream file for playing. */
#ifndef CUELIGHT_FORMATS_PLAYABLE_FILE_H
#define CUELIGHT_FORMATS_PLAYABLE_FILE_H

#include "engine/pipeline/playable.h"

/*
 * Loads the file, and compiles it if it is a show. Returns false after adding errors to `problems`;
 * `playable` is then empty. If `options` is NULL, nothing is compiled, and the buses get default
 * setups.
 */
bool playable_open(struct playable *playable, const char *path,
                   const struct compile_options *options, struct problems *problems);

#endif
