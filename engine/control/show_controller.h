/* A player that runs by itself: it goes through a repertoire, obeys triggers, and leads or follows
 * others. */
#ifndef CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H
#define CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H

#include "base/udp.h"
#include "engine/output/connect.h"
#include "engine/playback/show_library.h"
#include "engine/playback/soundtrack.h"

enum { MAX_FOLLOWERS = 64 };

/* An address without a port is not listened on. */
struct show_controller_settings {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;
    uint64_t seed;
    int input; /* for lines of triggers; or -1 */
    struct sockaddr_in osc, follow;
    struct sockaddr_in followers[MAX_FOLLOWERS];
    size_t follower_count;
    const char *interface; /* to lead from; or NULL */
};

struct show_controller;

/* Takes the hardware and the ports, and starts at the first turn. The repertoire must outlive it.
 * NULL on failure. */
struct show_controller *show_controller_open(struct show_library *library,
                                             const struct show_controller_settings *settings,
                                             struct error *error);

/* Does what is due. After a failure, it can only be closed. */
bool show_controller_tick(struct show_controller *controller, int64_t now_us, struct error *error);

/* Until the next turn is due on the monotonic clock, or there is input or a signal. */
void show_controller_wait(struct show_controller *controller);

/* No show is on. */
bool show_controller_is_dark(const struct show_controller *controller);

/* It is dark, and nothing is left that could start a show. */
bool show_controller_is_over(const struct show_controller *controller);

/* Takes NULL. False where some output may still be lit. */
bool show_controller_close(struct show_controller *controller, struct error *error);

#endif
