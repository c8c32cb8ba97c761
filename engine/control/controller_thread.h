/* Runs a station on a thread of its own, for a program that has other work. */
#ifndef CUELIGHT_ENGINE_CONTROL_CONTROLLER_THREAD_H
#define CUELIGHT_ENGINE_CONTROL_CONTROLLER_THREAD_H

#include "engine/control/show_controller.h"

struct controller_thread;

/* Takes the hardware before it returns. The settings' listener is called from the thread, and their
 * `input` is not used. NULL on failure. */
struct controller_thread *controller_thread_start(struct show_library *library,
                                                  struct show_controller_settings settings,
                                                  struct error *error);

/* Passes a trigger on, and never waits for it. False for one that makes no sense. */
bool controller_thread_send(struct controller_thread *thread, const char *trigger,
                            struct error *error);

/* Whether a show is on, or a trigger is still on its way. */
bool controller_thread_is_busy(struct controller_thread *thread);

/* Darkens every output, and frees it. False where playing had failed, or some may still be lit. */
bool controller_thread_stop(struct controller_thread *thread, struct error *error);

#endif
