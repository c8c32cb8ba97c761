/* Plays a stream on its buses, each in a thread of its own, so that a slow one holds up no
 * other. */
#ifndef CUELIGHT_ENGINE_OUTPUT_PLAYER_H
#define CUELIGHT_ENGINE_OUTPUT_PLAYER_H

#include "engine/output/bus_player.h"

struct player;

/*
 * Takes every bus, sets the chips up, and waits in the dark for `player_follow`. The stream must
 * outlive it. NULL on failure, after darkening the buses that it had taken.
 */
struct player *player_open(const struct stream *stream, connector *connect, struct error *error);

/* The buses keep to this line, on the monotonic clock, until the next call. */
void player_follow(struct player *player, const struct playhead *playhead);

/*
 * Goes over to another stream with no reset and no dark moment. Its rig must be wired like the
 * present one's. After a failure, the player can only be stopped, and needs both streams until
 * then.
 */
bool player_switch(struct player *player, const struct stream *stream,
                   const struct playhead *playhead, struct error *error);

/* From now on, a bus shows what it is given here, and not its stream. */
void player_show(struct player *player, size_t bus, const struct chip_state *states);

struct player_status {
    bool ended;     /* every bus has sent the blackout */
    bool failed;    /* `player_stop` says why */
    bool real_time; /* the threads have real-time priority */
};

struct player_status player_status(struct player *player);

/* By the bus's place in the rig. */
struct bus_stats player_stats(struct player *player, size_t bus);

/* Passes on what the user should know, in the caller's thread: a bus never waits for a terminal. */
void player_flush_log(struct player *player, const struct log_sink *log_sink);

/* Darkens every output. False where some may still be lit, or playing had failed. */
bool player_stop(struct player *player, struct error *error);

/* Takes NULL, and stops the player if need be. */
void player_free(struct player *player);

#endif
