/*
 * An unattended player: it plays a show library, applies triggers, and leads or follows other
 * players.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H
#define CUELIGHT_ENGINE_CONTROL_SHOW_CONTROLLER_H

#include "base/udp.h"
#include "engine/control/dispatcher.h"
#include "engine/output/connect.h"
#include "engine/playback/output_session.h"
#include "engine/playback/show_library.h"
#include "engine/playback/soundtrack.h"

enum { MAX_FOLLOWERS = 64 };

/* Another thread's requests. `read` is called in each tick, and `descriptor` wakes the controller.
 */
struct request_source {
    int descriptor;
    void (*read)(void *context, struct dispatcher *dispatcher);
    void *context;
};

struct show_controller_settings {
    connector *connect;
    struct sound_choice sound;
    const struct log_sink *log_sink;
    uint64_t seed;
    int input;                             /* a descriptor to read trigger lines from, or -1 */
    const struct request_source *requests; /* optional */

    struct in_addr local; /* where to listen, if `has_local`; otherwise loopback */
    bool has_local;
    uint16_t osc_port, opc_port; /* in place of the playlist's; or 0 */
    uint16_t e131_port;          /* 0 for the standard one */
    uint16_t follow_port;        /* 0 unless following a leader */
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

/* Waits for input, a signal, or the next tick on the monotonic clock; but not beyond `until_us`. */
void show_controller_wait(struct show_controller *controller, int64_t until_us);

/* See `buttons_set_key`. It takes effect at the next tick. */
bool show_controller_set_key(struct show_controller *controller, const char *key, bool is_pressed,
                             int64_t now_us);

/* Goes on without sound. See `output_session_close_audio`. */
void show_controller_mute(struct show_controller *controller);

/* What is playing, as of the last tick. */
const struct sequencer *show_controller_sequencer(const struct show_controller *controller);
const struct output_session *show_controller_session(const struct show_controller *controller);

/* Returns true if there is no layer, and no show is playing or paused. */
bool show_controller_is_dark(const struct show_controller *controller);

/* Returns true if it is dark, and no input remains that could change that. */
bool show_controller_is_finished(const struct show_controller *controller);

/* Returns true if it has been dark since the start. */
bool show_controller_has_been_dark(const struct show_controller *controller);

/*
 * Turns the lights off and frees the controller, which may be NULL. Returns false if some outputs
 * may still be on.
 */
bool show_controller_close(struct show_controller *controller, struct error *error);

#endif
