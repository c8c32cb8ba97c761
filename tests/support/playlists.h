/* Playlists of simple shows in the scratch folder. */
#ifndef CUELIGHT_TESTS_SUPPORT_PLAYLISTS_H
#define CUELIGHT_TESTS_SUPPORT_PLAYLISTS_H

#include "engine/playback/sequencer.h"
#include "formats/playlist_file.h"

/* Writes NAME.json, which holds channel 0 of a PCA9955 at `level` for `seconds`. */
void write_steady_show(const char *name, double level, double seconds);

/*
 * Loads and compiles a playlist with these JSON fields. Returns its messages, valid until the next
 * call.
 */
const char *open_playlist(struct show_library *library, const char *fields);

extern const struct log_sink ignored_log;

/* Both run the events that are due, and then the trigger. The second returns its error, or "". */
bool apply_trigger(struct sequencer *sequencer, const char *text, int64_t now_us);
const char *error_of_trigger(struct sequencer *sequencer, const char *text, int64_t now_us);

#endif
