/*
 * An unattended player: it plays a show library, applies triggers, and leads or follows other
 * players.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H
#define CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H

#include "base/udp.h"
#include "engine/output/connect.h"
#include "engine/playback/show_library.h"
#include "engine/playback/soundtrack.h"

enum { MAX_FOLLOWERS = 64 };

/* `osc` and `follow` are disabled if their port is 0. */
struct show_controller_settings {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;
    uint64_t seed;
    int input; /* a descriptor to read trigger lines from, or -1 */
    struct sockaddr_in osc, follow;
    struct sockaddr_in followers[MAX_FOLLOWERS];
    size_t follower_count;
    const char *interface; /* the local address to send MultiSync from, or NULL */
};

struct show_controller;

/*
 * Opens the devices and the ports. Playback starts at the first tick. `library` must outlive the
 * controller. Returns NULL and sets `error` on failure.
 */
struct show_controller *show_controller_open(struct show_library *library,
                                             const struct show_controller_settings *settings,
                                             struct error *error);

/* Reads triggers and runs the events that are due. After a failure, only closing is allowed. */
bool show_controller_tick(struct show_controller *controller, int64_t now_us, struct error *error);

/* Waits for input, a signal, or the time of the next tick on the monotonic clock. */
void show_controller_wait(struct show_controller *controller);

/* Returns true if no show is playing or paused. */
bool show_controller_is_dark(const struct show_controller *controller);

/* Returns true if no show is playing, and no trigger source remains that could start one. */
bool show_controller_is_finished(const struct show_controller *controller);

/*
 * Turns the lights off and frees the controller, which may be NULL. Returns false if some outputs
 * may still be on.
 */
bool show_controller_close(struct show_controller *controller, struct error *error);

#endif
