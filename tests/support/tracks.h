/* Audio files for tests. Each function writes a scratch file, and returns its path. */
#ifndef CUELIGHT_TESTS_SUPPORT_TRACKS_H
#define CUELIGHT_TESTS_SUPPORT_TRACKS_H

#include <sndfile.h>

#include "base/text.h"
#include "shows/music/synth.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_FLOAT, MP3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III };

struct tape tape_blank(int rate, double seconds);

/* Saves the tape's samples, and frees them. */
struct short_string track_save(struct tape tape, const char *name, int format);

/* Each sample encodes its time: (whole seconds + 1) / 4096 left, and the fraction right. */
struct short_string track_of_times(const char *name, int rate, double seconds);
double time_in_sample(struct stereo sample);

/* One second of noise, then a 50 ms beep at the start of each later second. */
struct short_string track_of_beeps(const char *name, int format, double seconds);

/* Removes the MP3 frame that holds the Xing header. */
void mp3_strip_header(const char *name);

#endif
