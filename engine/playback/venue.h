/* Puts what a conductor decides on the buses and the speaker. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_VENUE_H
#define CUELIGHT_ENGINE_PLAYBACK_VENUE_H

#include "engine/output/player.h"
#include "engine/playback/conductor.h"
#include "engine/playback/soundtrack.h"

/* Start with the first three set. */
struct venue {
    connector *connect;
    struct sound_choice sound;
    const struct listener *listener;

    struct player *player;
    const struct act *loaded; /* in the player */
    const struct act *sounding;
    struct soundtrack *soundtrack;
};

/* Takes a show's hardware, and waits in the dark. */
bool venue_open(struct venue *venue, const struct act *act, struct error *error);

/* The music moves the conductor's playhead. A show whose hardware cannot be had is marked, and
 * skipped. */
bool venue_turn(struct venue *venue, struct conductor *conductor, int64_t now_us,
                struct error *error);

/* Darkens every output. False where some may still be lit, or playing had failed. */
bool venue_close(struct venue *venue, struct error *error);

#endif
