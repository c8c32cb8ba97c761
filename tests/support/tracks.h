/* Audio files for tests. Each function writes a scratch file, and returns its path. */
#ifndef CUELIGHT_TESTS_SUPPORT_TRACKS_H
#define CUELIGHT_TESTS_SUPPORT_TRACKS_H

#include <sndfile.h>

#include "base/text.h"
#include "shows/music/synth.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_FLOAT, MP3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III };

struct tape tape_blank(int rate, double seconds);

/* It frees the tape. */
struct short_string track_save(struct tape tape, const char *name, int format);

/* Each sample says its own time: the left has the seconds over 4096, and the right their
 * fraction. */
struct short_string track_of_times(const char *name, int rate, double seconds);
double time_in_sample(struct stereo sample);

/* Noise in the first second, and then a beep of 50 ms at the start of each. */
struct short_string track_of_beeps(const char *name, int format, double seconds);

/* Takes out the frame of an MP3 that holds its Xing header. */
void mp3_strip_header(const char *name);

#endif
