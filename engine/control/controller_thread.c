#include "engine/control/controller_thread.h"

#include "base/thread.h"
#include "engine/control/request_queue.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct controller_thread {
    struct show_library *library;
    const struct log_sink *log_sink;
    struct show_controller *controller;
    struct request_source source; /* its descriptor is an eventfd */
    locale_t c_locale;            /* for reading shows, whatever the program's locale */
    pthread_t thread;

    struct monitor monitor; /* protects the members below */
    struct request_queue queue;
    struct playback_status status;
    struct timeline *timeline; /* has the current rig */
    bool must_stop, has_failed;
    struct error failure;
};

/* A failure means that the counter is far above 0 already. */
static void wake(const struct controller_thread *thread)
{
    (void)eventfd_write(thread->source.descriptor, 1);
}

static void read_requests(void *context, struct dispatcher *dispatcher)
{
    struct controller_thread *thread = context;
    (void)eventfd_read(thread->source.descriptor, &(eventfd_t){0}); /* fails if it is 0 */
    monitor_lock(&thread->monitor);
    struct request_queue queue = thread->queue;
    thread->queue = (struct request_queue){0};
    monitor_unlock(&thread->monitor);
    request_queue_drain(&queue, dispatcher);
}

/* Returns false once the thread should stop. */
static bool update_status(struct controller_thread *thread, int64_t now_us)
{
    const struct sequencer *sequencer = show_controller_sequencer(thread->controller);
    const struct output_session *session = show_controller_session(thread->controller);
    struct playback_status status = {.is_busy = !show_controller_is_dark(thread->controller),
                                     .show = sequencer->entry ? sequencer->entry->name : NULL,
                                     .playhead = sequencer->playhead,
                                     .brightness = sequencer->brightness,
                                     .volume = sequencer->volume,
                                     .layer_count = layer_stack_count(&sequencer->layers, now_us)};
    for (size_t i = 0; session->player && i < session->playable.show->rig.buses.count; i++) {
        status.lost_chips += player_stats(session->player, i).lost_chips;
    }
    monitor_lock(&thread->monitor);
    struct timeline *previous = thread->timeline;
    thread->timeline = timeline_retain(sequencer_base(sequencer).timeline);
    thread->status = status;
    thread->status.is_busy |= thread->queue.requests.count > 0;
    bool keep_running = !thread->must_stop;
    monitor_unlock(&thread->monitor);
    timeline_release(previous);
    return keep_running;
}

static void *run_controller(void *context)
{
    struct controller_thread *thread = context;
    struct error error;
    struct error close_error;
    bool is_ok;
    uselocale(thread->c_locale);
    while ((is_ok =
                show_controller_tick(thread->controller, clock_now_us(&monotonic_clock), &error)) &&
           update_status(thread, clock_now_us(&monotonic_clock))) {
        show_controller_wait(thread->controller, NEVER);
    }
    bool closed = show_controller_close(thread->controller, &close_error);
    if (!is_ok) {
        log_message(thread->log_sink, "%s", error.message);
        error_set(closed ? &close_error : &error, "playback has failed; stop, and play again");
    }
    monitor_lock(&thread->monitor);
    thread->status = (struct playback_status){0};
    thread->has_failed = !is_ok || !closed;
    thread->failure = thread->has_failed ? close_error : (struct error){""};
    monitor_unlock(&thread->monitor);
    return NULL;
}

static void release(struct controller_thread *thread)
{
    if (thread->source.descriptor >= 0) {
        close(thread->source.descriptor);
    }
    if (thread->c_locale) {
        freelocale(thread->c_locale);
    }
    request_queue_drain(&thread->queue, NULL);
    timeline_release(thread->timeline);
    monitor_destroy(&thread->monitor);
    free(thread);
}

struct controller_thread *controller_thread_start(struct show_library *library,
                                                  struct show_controller_settings settings,
                                                  struct error *error)
{
    struct controller_thread *thread = calloc(1, sizeof *thread);
    if (!thread || !monitor_init(&thread->monitor)) {
        free(thread);
        error_set(error, "out of memory");
        return NULL;
    }
    thread->library = library;
    thread->log_sink = settings.log_sink;
    thread->c_locale = newlocale(LC_ALL_MASK, "C", NULL);
    thread->source =
        (struct request_source){eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), read_requests, thread};
    thread->status = (struct playback_status){.is_busy = true,
                                              .brightness = library->playlist.brightness,
                                              .volume = library->playlist.volume};
    thread->timeline = timeline_retain(library->entries.items[0]->playable.timeline);
    settings.input = -1;
    settings.requests = &thread->source;
    if ((thread->source.descriptor >= 0 && thread->c_locale) ||
        FAIL_ERRNO(error, "cuelight", "start a thread")) {
        thread->controller = show_controller_open(library, &settings, error);
    }
    if (thread->controller && thread_start(&thread->thread, run_controller, thread, error)) {
        return thread;
    }
    show_controller_close(thread->controller, &(struct error){""});
    release(thread);
    return NULL;
}

static bool is_working(const struct controller_thread *thread, struct error *error)
{
    return !thread->has_failed || FAIL(error, "%s", thread->failure.message);
}

bool controller_thread_send(struct controller_thread *thread, const char *trigger,
                            struct error *error)
{
    const char *rest = trigger + strcspn(trigger, "\r\n");
    struct trigger parsed;
    if (rest[strspn(rest, "\r\n")]) {
        return FAIL(error, "this is more than one trigger; send one short line at a time");
    }
    trigger += strspn(trigger, " \t");
    if (!trigger_parse(trigger, &parsed, error) ||
        (trigger_names_show(&parsed) &&
         !show_library_find(thread->library, parsed.name.text, error))) {
        return false;
    }
    monitor_lock(&thread->monitor);
    bool is_sent = is_working(thread, error) &&
                   (parsed.kind != TRIGGER_SET ||
                    layer_target_named(&thread->timeline->show->rig, parsed.name.text, error)) &&
                   request_queue_add_trigger(&thread->queue, trigger, &parsed, error);
    thread->status.is_busy |= is_sent;
    monitor_unlock(&thread->monitor);
    wake(thread);
    return is_sent;
}

static bool pixels_fit(const struct rig *rig, const struct pixel_update *update,
                       struct error *error)
{
    const struct target *target = layer_target_named(rig, update->target, error);
    size_t count = update->data.size / COLOR_LEVELS;
    return target && ((count <= target->pixel_count &&
                       update->data.first_pixel <= target->pixel_count - count) ||
                      FAIL(error, "\"%s\" has %zu pixel%s, counted from 0; set fewer",
                           update->target, target->pixel_count, plural(target->pixel_count)));
}

bool controller_thread_set_pixels(struct controller_thread *thread,
                                  const struct pixel_update *update, struct error *error)
{
    monitor_lock(&thread->monitor);
    bool is_sent = is_working(thread, error) &&
                   pixels_fit(&thread->timeline->show->rig, update, error) &&
                   request_queue_add_pixels(&thread->queue, update, error);
    thread->status.is_busy |= is_sent;
    monitor_unlock(&thread->monitor);
    wake(thread);
    return is_sent;
}

struct playback_status controller_thread_status(struct controller_thread *thread)
{
    monitor_lock(&thread->monitor);
    struct playback_status status = thread->status;
    monitor_unlock(&thread->monitor);
    return status;
}

bool controller_thread_stop(struct controller_thread *thread, struct error *error)
{
    monitor_lock(&thread->monitor);
    thread->must_stop = true;
    monitor_unlock(&thread->monitor);
    wake(thread);
    pthread_join(thread->thread, NULL);
    bool is_ok = is_working(thread, error);
    release(thread);
    return is_ok;
}
