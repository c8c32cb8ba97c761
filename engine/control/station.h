/* A player that runs by itself: it goes through a repertoire, obeys triggers, and leads or follows
 * others. */
#ifndef CUELIGHT_ENGINE_CONTROL_STATION_H
#define CUELIGHT_ENGINE_CONTROL_STATION_H

#include "base/udp.h"
#include "engine/output/connect.h"
#include "engine/playback/repertoire.h"
#include "engine/playback/soundtrack.h"

enum { MOST_FOLLOWERS = 64 };

/* An address without a port is not listened on. */
struct station_settings {
    connector *connect;
    struct sound_choice sound;
    const struct listener *listener;
    uint64_t seed;
    int input; /* for lines of triggers; or -1 */
    struct sockaddr_in osc, follow;
    struct sockaddr_in followers[MOST_FOLLOWERS];
    size_t follower_count;
    const char *interface; /* to lead from; or NULL */
};

struct station;

/* Takes the hardware and the ports, and starts at the first turn. The repertoire must outlive it.
 * NULL on failure. */
struct station *station_open(struct repertoire *repertoire, const struct station_settings *settings,
                             struct error *error);

/* Does what is due. After a failure, it can only be closed. */
bool station_turn(struct station *station, int64_t now_us, struct error *error);

/* Until the next turn is due on the monotonic clock, or there is input or a signal. */
void station_wait(struct station *station);

/* No show is on. */
bool station_is_dark(const struct station *station);

/* It is dark, and nothing is left that could start a show. */
bool station_is_over(const struct station *station);

/* Takes NULL. False where some output may still be lit. */
bool station_close(struct station *station, struct error *error);

#endif
