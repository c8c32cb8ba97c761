/* Runs a show controller on its own thread, for a program that has other work to do. */
#ifndef CUELIGHT_ENGINE_CONTROL_CONTROLLER_THREAD_H
#define CUELIGHT_ENGINE_CONTROL_CONTROLLER_THREAD_H

#include "engine/control/show_controller.h"

struct controller_thread;

/*
 * Opens the hardware, then starts the thread. `settings.log_sink` is called from that thread, and
 * `settings.input` is ignored. `library` must outlive the result. Returns a handle to release with
 * `controller_thread_stop`, or NULL with `error` set.
 */
struct controller_thread *controller_thread_start(struct show_library *library,
                                                  struct show_controller_settings settings,
                                                  struct error *error);

/*
 * Both queue a request without waiting for the thread, and may be called from any other. They fail
 * if it is invalid, or playback has failed. A full queue refuses all but a stop or a release.
 */
bool controller_thread_send(struct controller_thread *thread, const char *trigger,
                            struct error *error);
bool controller_thread_set_pixels(struct controller_thread *thread,
                                  const struct pixel_update *update, struct error *error);

struct playback_status {
    bool is_busy;     /* a show or a layer is playing, or a request is queued */
    const char *show; /* its name in the library; or NULL */
    struct playhead playhead;
    double brightness, volume;
    size_t layer_count, lost_chips;
};

/* Returns the status as of the thread's last tick. */
struct playback_status controller_thread_status(struct controller_thread *thread);

/*
 * Turns every output off, joins the thread and frees `thread`. Returns false and sets `error` if
 * playback had failed or some outputs may still be on.
 */
bool controller_thread_stop(struct controller_thread *thread, struct error *error);

#endif
