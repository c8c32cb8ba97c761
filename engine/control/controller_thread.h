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
 * Queues a trigger without blocking. Fails if the trigger is invalid, the queue is full, or
 * playback has failed.
 */
bool controller_thread_send(struct controller_thread *thread, const char *trigger,
                            struct error *error);

/* Returns true while a show is playing or a trigger is queued. */
bool controller_thread_is_busy(struct controller_thread *thread);

/*
 * Turns every output off, joins the thread and frees `thread`. Returns false and sets `error` if
 * playback had failed or some outputs may still be on.
 */
bool controller_thread_stop(struct controller_thread *thread, struct error *error);

#endif
