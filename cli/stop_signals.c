#include "cli/stop_signals.h"

#include <signal.h>

#include "base/array.h"
#include "base/clock.h"

static volatile sig_atomic_t requested;

static void request_stop(int number)
{
    (void)number;
    requested = 1;
}

/* SA_RESTART is not set, so that a write to a stalled terminal cannot keep the lights on. */
bool stop_signals_catch(struct error *error)
{
    static const int signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                  SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};
    bool caught = signal(SIGPIPE, SIG_IGN) != SIG_ERR;
    for (size_t i = 0; caught && i < COUNT_OF(signals); i++) {
        struct sigaction action;
        caught = sigaction(signals[i], NULL, &action) == 0;
        bool under_nohup = caught && signals[i] == SIGHUP && action.sa_handler == SIG_IGN;
        action = (struct sigaction){.sa_handler = request_stop};
        caught = caught && (under_nohup || sigaction(signals[i], &action, NULL) == 0);
    }
    return caught || FAIL_ERRNO(error, "cuelight", "catch signals");
}

bool stop_is_requested(void)
{
    return requested;
}

/* Sleeps in short steps, since a signal that arrives just before a sleep does not end it. */
bool sleep_unless_stopped(int64_t length_us)
{
    const int64_t step_us = 100000;
    int64_t end_us = clock_now_us(&monotonic_clock) + length_us;
    for (int64_t now_us; !requested && (now_us = clock_now_us(&monotonic_clock)) < end_us;) {
        struct timespec wake = timespec_of(MIN(end_us, now_us + step_us));
        (void)clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL);
    }
    return !requested;
}
