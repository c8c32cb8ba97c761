/* Synthesises songs whose form is known, in bars of four beats at 120 bpm. */
#ifndef CUELIGHT_TESTS_SUPPORT_SONG_H
#define CUELIGHT_TESTS_SUPPORT_SONG_H

#include "base/text.h"

#define SONG_BAR_S 2.0
#define SONG_START_S 0.5

/*
 * Writes a scratch file, and returns its path. Each letter of `form` is one bar:
 *
 * q  quiet: piano chords
 * v  the same chords, with a bass drum on beats 1 and 3
 * w  like v, with other chords
 * L  loud: a bass drum on beats 1 and 3, a snare on 2 and 4, soft hi-hats between, and a tune
 * -  silence
 */
struct short_string song_write(const char *name, const char *form);

#endif
