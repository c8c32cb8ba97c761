#include "engine/control/attendant.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/thread.h"
#include "engine/playback/trigger.h"

struct attendant {
    const struct repertoire *repertoire;
    const struct listener *listener;
    struct station *station;
    int triggers[2]; /* a pipe, which also wakes the thread */
    pthread_t thread;

    struct monitor monitor; /* over all below */
    bool is_busy, must_stop, has_failed;
    struct error failure;
};

/* Returns whether to go on. */
static bool note_turn(struct attendant *attendant)
{
    monitor_enter(&attendant->monitor);
    attendant->is_busy =
        !station_is_dark(attendant->station) ||
        poll(&(struct pollfd){.fd = attendant->triggers[0], .events = POLLIN}, 1, 0) == 1;
    bool goes_on = !attendant->must_stop;
    monitor_leave(&attendant->monitor);
    return goes_on;
}

static void *attend(void *context)
{
    struct attendant *attendant = context;
    struct error error;
    struct error closing;
    bool is_sound;
    while ((is_sound = station_turn(attendant->station, clock_now_us(&monotonic_clock), &error)) &&
           note_turn(attendant)) {
        station_wait(attendant->station);
    }
    bool is_dark = station_close(attendant->station, &closing);
    if (!is_sound) {
        listener_tell(attendant->listener, "%s", error.message);
        error_set(is_dark ? &closing : &error, "playing has failed; stop, and play again");
    }
    monitor_enter(&attendant->monitor);
    attendant->is_busy = false;
    attendant->has_failed = !is_sound || !is_dark;
    attendant->failure = attendant->has_failed ? closing : (struct error){""};
    monitor_leave(&attendant->monitor);
    return NULL;
}

static void release(struct attendant *attendant)
{
    for (size_t i = 0; i < COUNT_OF(attendant->triggers); i++) {
        if (attendant->triggers[i] >= 0) {
            close(attendant->triggers[i]);
        }
    }
    monitor_destroy(&attendant->monitor);
    free(attendant);
}

struct attendant *attendant_start(struct repertoire *repertoire, struct station_settings settings,
                                  struct error *error)
{
    struct attendant *attendant = malloc(sizeof *attendant);
    if (attendant) {
        *attendant = (struct attendant){.repertoire = repertoire,
                                        .listener = settings.listener,
                                        .triggers = {-1, -1},
                                        .is_busy = true};
    }
    if (!attendant || !monitor_init(&attendant->monitor)) {
        free(attendant);
        error_set(error, "out of memory");
        return NULL;
    }
    if (pipe2(attendant->triggers, O_CLOEXEC | O_NONBLOCK) == 0 ||
        FAIL_ERRNO(error, "cuelight", "make a pipe")) {
        settings.input = attendant->triggers[0];
        attendant->station = station_open(repertoire, &settings, error);
    }
    if (attendant->station && thread_start(&attendant->thread, attend, attendant, error)) {
        return attendant;
    }
    station_close(attendant->station, &(struct error){""});
    release(attendant);
    return NULL;
}

bool attendant_tell(struct attendant *attendant, const char *trigger, struct error *error)
{
    int length = (int)strcspn(trigger, "\r\n");
    struct phrase line = phrase_of("%.*s\n", length, trigger);
    size_t size = strlen(line.text);
    if (line.text[size - 1] != '\n' || trigger[length + strspn(trigger + length, "\r\n")]) {
        return FAIL(error, "this is more than one trigger; send one short line at a time");
    }
    if (!trigger_parse(line.text, attendant->repertoire, &(struct trigger){0}, error)) {
        return false;
    }
    monitor_enter(&attendant->monitor);
    bool is_sent = attendant->has_failed
                       ? FAIL(error, "%s", attendant->failure.message)
                       : write(attendant->triggers[1], line.text, size) == (ssize_t)size ||
                             FAIL(error, "triggers come faster than they are obeyed; send fewer");
    attendant->is_busy |= is_sent;
    monitor_leave(&attendant->monitor);
    return is_sent;
}

bool attendant_is_busy(struct attendant *attendant)
{
    monitor_enter(&attendant->monitor);
    bool is_busy = attendant->is_busy;
    monitor_leave(&attendant->monitor);
    return is_busy;
}

bool attendant_stop(struct attendant *attendant, struct error *error)
{
    monitor_enter(&attendant->monitor);
    attendant->must_stop = true;
    monitor_leave(&attendant->monitor);
    close(attendant->triggers[1]);
    attendant->triggers[1] = -1;
    pthread_join(attendant->thread, NULL);
    bool is_sound = !attendant->has_failed || FAIL(error, "%s", attendant->failure.message);
    release(attendant);
    return is_sound;
}
