#include "engine/audio/speaker_thread.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "base/thread.h"
#include "engine/audio/speaker.h"

enum { POLL_INTERVAL_US = 100000, RETRY_INTERVAL_US = 500000, STOP_TIMEOUT_US = 2000000 };

struct speaker_thread {
    pthread_t thread;
    struct speaker speaker; /* used only by the thread */

    struct monitor monitor;    /* guards the rest */
    struct sound_mixer *mixer; /* NULL once the thread must stop */
    struct short_string name;  /* empty for the default */
    bool has_new_name;
    struct error failure;
    bool has_finished;
    bool is_detached; /* it frees itself */
};

static void pull(void *context, struct stereo *samples)
{
    struct speaker_thread *thread = context;
    monitor_lock(&thread->monitor);
    if (thread->mixer) {
        sound_mixer_pull(thread->mixer, samples, clock_now_us(&monotonic_clock));
    }
    monitor_unlock(&thread->monitor);
}

static void release(struct speaker_thread *thread)
{
    monitor_destroy(&thread->monitor);
    free(thread);
}

/* This function and the next three are called with the lock held. */
static bool is_interrupted(const struct speaker_thread *thread)
{
    return !thread->mixer || thread->has_new_name;
}

/* Returns false if it was interrupted. */
static bool pause_for(struct speaker_thread *thread, int64_t length_us)
{
    int64_t until_us = clock_now_us(&monotonic_clock) + length_us;
    while (!is_interrupted(thread) && monitor_wait_until(&thread->monitor, until_us)) {
    }
    return !is_interrupted(thread);
}

static void set_state(const struct speaker_thread *thread, enum card_state state)
{
    if (!is_interrupted(thread)) {
        sound_mixer_set_card(thread->mixer, state, clock_now_us(&monotonic_clock));
    }
}

/* Opens the card, and closes it when it fails or is no longer wanted. */
static void use_card(struct speaker_thread *thread)
{
    struct short_string name = thread->name;
    struct error error;
    thread->has_new_name = false;
    monitor_unlock(&thread->monitor);
    bool is_open = speaker_open(&thread->speaker, name.text[0] ? name.text : NULL, &error);
    monitor_lock(&thread->monitor);
    thread->failure = is_open ? (struct error){""} : error;
    if (is_open) {
        set_state(thread, CARD_OPEN);
        while (pause_for(thread, POLL_INTERVAL_US) && speaker_is_working(&thread->speaker)) {
        }
    }
    set_state(thread, CARD_MISSING);
    monitor_unlock(&thread->monitor);
    speaker_close(&thread->speaker);
    monitor_lock(&thread->monitor);
}

static void *run(void *context)
{
    struct speaker_thread *thread = context;
    monitor_lock(&thread->monitor);
    while (thread->mixer) {
        use_card(thread);
        pause_for(thread, RETRY_INTERVAL_US);
    }
    bool is_detached = thread->is_detached;
    thread->has_finished = true;
    monitor_wake_all(&thread->monitor);
    monitor_unlock(&thread->monitor);
    if (is_detached) {
        release(thread);
    }
    return NULL;
}

struct speaker_thread *speaker_thread_start(struct sound_mixer *mixer, const char *name,
                                            struct error *error)
{
    struct speaker_thread *thread = calloc(1, sizeof *thread);
    if (!thread || !monitor_init(&thread->monitor)) {
        free(thread);
        error_set(error, "out of memory");
        return NULL;
    }
    thread->speaker = (struct speaker){sound_mixer_rate(mixer), pull, .context = thread};
    thread->mixer = mixer;
    thread->name = format_text("%s", text_or_empty(name));
    set_state(thread, CARD_OPENING);
    if (speaker_prepare(error) && thread_start(&thread->thread, run, thread, error)) {
        return thread;
    }
    release(thread);
    return NULL;
}

void speaker_thread_select(struct speaker_thread *thread, const char *name)
{
    struct short_string wanted = format_text("%s", text_or_empty(name));
    monitor_lock(&thread->monitor);
    if (strcmp(wanted.text, thread->name.text) != 0) {
        sound_mixer_set_card(thread->mixer, CARD_OPENING, clock_now_us(&monotonic_clock));
        thread->name = wanted;
        thread->has_new_name = true;
        monitor_wake_all(&thread->monitor);
    }
    monitor_unlock(&thread->monitor);
}

struct error speaker_thread_failure(struct speaker_thread *thread)
{
    monitor_lock(&thread->monitor);
    struct error failure = thread->failure;
    monitor_unlock(&thread->monitor);
    return failure;
}

void speaker_thread_stop(struct speaker_thread *thread)
{
    if (!thread) {
        return;
    }
    int64_t until_us = clock_now_us(&monotonic_clock) + STOP_TIMEOUT_US;
    pthread_t id = thread->thread;
    monitor_lock(&thread->monitor);
    thread->mixer = NULL;
    monitor_wake_all(&thread->monitor);
    while (!thread->has_finished && monitor_wait_until(&thread->monitor, until_us)) {
    }
    bool is_detached = thread->is_detached = !thread->has_finished;
    monitor_unlock(&thread->monitor);
    if (is_detached) {
        pthread_detach(id);
    } else {
        pthread_join(id, NULL);
        release(thread);
    }
}
