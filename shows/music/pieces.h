/* The examples' music. Each returns a tape without samples when memory runs out. */
#ifndef CUELIGHT_SHOWS_MUSIC_PIECES_H
#define CUELIGHT_SHOWS_MUSIC_PIECES_H

#include "shows/music/synth.h"

struct tape compose_arcade(void);
struct tape compose_holiday(void);

#endif
