#include "engine/control/controller_thread.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/thread.h"
#include "engine/playback/trigger.h"

struct controller_thread {
    const struct show_library *library;
    const struct log_sink *log_sink;
    struct show_controller *controller;
    int triggers[2]; /* a pipe, which also wakes the thread */
    pthread_t thread;

    struct monitor monitor; /* protects the members below */
    bool is_busy, must_stop, has_failed;
    struct error failure;
};

/* Updates `is_busy`. Returns false once the thread should stop. */
static bool update_status(struct controller_thread *thread)
{
    monitor_lock(&thread->monitor);
    thread->is_busy =
        !show_controller_is_dark(thread->controller) ||
        poll(&(struct pollfd){.fd = thread->triggers[0], .events = POLLIN}, 1, 0) == 1;
    bool keep_running = !thread->must_stop;
    monitor_unlock(&thread->monitor);
    return keep_running;
}

static void *run_controller(void *context)
{
    struct controller_thread *thread = context;
    struct error error;
    struct error close_error;
    bool is_ok;
    while ((is_ok =
                show_controller_tick(thread->controller, clock_now_us(&monotonic_clock), &error)) &&
           update_status(thread)) {
        show_controller_wait(thread->controller);
    }
    bool closed = show_controller_close(thread->controller, &close_error);
    if (!is_ok) {
        log_message(thread->log_sink, "%s", error.message);
        error_set(closed ? &close_error : &error, "playback has failed; stop, and play again");
    }
    monitor_lock(&thread->monitor);
    thread->is_busy = false;
    thread->has_failed = !is_ok || !closed;
    thread->failure = thread->has_failed ? close_error : (struct error){""};
    monitor_unlock(&thread->monitor);
    return NULL;
}

static void release(struct controller_thread *thread)
{
    for (size_t i = 0; i < COUNT_OF(thread->triggers); i++) {
        if (thread->triggers[i] >= 0) {
            close(thread->triggers[i]);
        }
    }
    monitor_destroy(&thread->monitor);
    free(thread);
}

struct controller_thread *controller_thread_start(struct show_library *library,
                                                  struct show_controller_settings settings,
                                                  struct error *error)
{
    struct controller_thread *thread = malloc(sizeof *thread);
    if (thread) {
        *thread = (struct controller_thread){.library = library,
                                             .log_sink = settings.log_sink,
                                             .triggers = {-1, -1},
                                             .is_busy = true};
    }
    if (!thread || !monitor_init(&thread->monitor)) {
        free(thread);
        error_set(error, "out of memory");
        return NULL;
    }
    if (pipe2(thread->triggers, O_CLOEXEC | O_NONBLOCK) == 0 ||
        FAIL_ERRNO(error, "cuelight", "make a pipe")) {
        settings.input = thread->triggers[0];
        thread->controller = show_controller_open(library, &settings, error);
    }
    if (thread->controller && thread_start(&thread->thread, run_controller, thread, error)) {
        return thread;
    }
    show_controller_close(thread->controller, &(struct error){""});
    release(thread);
    return NULL;
}

bool controller_thread_send(struct controller_thread *thread, const char *trigger,
                            struct error *error)
{
    int length = (int)strcspn(trigger, "\r\n");
    struct short_string line = format_text("%.*s\n", length, trigger);
    size_t size = strlen(line.text);
    if (line.text[size - 1] != '\n' || trigger[length + strspn(trigger + length, "\r\n")]) {
        return FAIL(error, "this is more than one trigger; send one short line at a time");
    }
    if (!trigger_parse(line.text, thread->library, &(struct trigger){0}, error)) {
        return false;
    }
    monitor_lock(&thread->monitor);
    bool is_sent =
        thread->has_failed
            ? FAIL(error, "%s", thread->failure.message)
            : write(thread->triggers[1], line.text, size) == (ssize_t)size ||
                  FAIL(error, "triggers are arriving faster than they can be handled; send fewer");
    thread->is_busy |= is_sent;
    monitor_unlock(&thread->monitor);
    return is_sent;
}

bool controller_thread_is_busy(struct controller_thread *thread)
{
    monitor_lock(&thread->monitor);
    bool is_busy = thread->is_busy;
    monitor_unlock(&thread->monitor);
    return is_busy;
}

bool controller_thread_stop(struct controller_thread *thread, struct error *error)
{
    monitor_lock(&thread->monitor);
    thread->must_stop = true;
    monitor_unlock(&thread->monitor);
    close(thread->triggers[1]);
    thread->triggers[1] = -1;
    pthread_join(thread->thread, NULL);
    bool is_ok = !thread->has_failed || FAIL(error, "%s", thread->failure.message);
    release(thread);
    return is_ok;
}
