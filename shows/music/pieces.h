/* The example shows' music. The caller frees `samples`, which is NULL if memory runs out. */
#ifndef CUELIGHT_SHOWS_MUSIC_PIECES_H
#define CUELIGHT_SHOWS_MUSIC_PIECES_H

#include "shows/music/synth.h"

struct tape compose_arcade(void);
struct tape compose_holiday(void);
struct tape compose_coin(void);
struct tape compose_jackpot(void);

#endif
