/* Plays a show on its buses. Each bus has its own thread, so that a slow one delays no other. */
#ifndef CUELIGHT_ENGINE_OUTPUT_PLAYER_H
#define CUELIGHT_ENGINE_OUTPUT_PLAYER_H

#include "engine/output/bus_player.h"

struct player;

/*
 * Opens every bus and sets the chips up. The outputs stay off until `player_follow` is called. The
 * playable and the optional `pin_reader` must outlive the player. Returns a player to release with
 * `player_free`. On failure, it blacks out the buses that it had opened, sets `error` and returns
 * NULL.
 */
struct player *player_open(const struct playable *playable, double brightness, connector *connect,
                           const struct pin_reader *pin_reader, struct error *error);

/* Makes the buses follow copies of the playhead, on the monotonic clock, and of the controls. */
void player_follow(struct player *player, const struct playhead *playhead,
                   const struct live_controls *controls);

/*
 * Switches to another show with the same wiring, without a reset or a dark frame. Returns once no
 * bus uses the previous playable. After a failure, the player can only be stopped, and needs both
 * playables until then.
 */
bool player_switch(struct player *player, const struct playable *playable,
                   const struct playhead *playhead, const struct live_controls *controls,
                   struct error *error);

struct player_status {
    bool ended;     /* every bus has sent the blackout */
    bool failed;    /* `player_stop` reports the error */
    bool real_time; /* the threads have real-time priority */
};

struct player_status player_status(struct player *player);

/* Returns the statistics of the bus with this index in the rig. */
struct bus_stats player_stats(struct player *player, size_t bus);

/* Logs the buses' messages from the caller's thread, so that a bus never waits for a terminal. */
void player_flush_log(struct player *player, const struct log_sink *log_sink);

/* Turns every output off. Returns false if some may still be lit, or playing had failed. */
bool player_stop(struct player *player, struct error *error);

/* Stops the player if necessary. Accepts NULL. */
void player_free(struct player *player);

#endif
