#include "base/thread.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"

enum { PRIORITY = 20 }; /* below the bus drivers' interrupt threads, which run at 50 */
enum { BACKGROUND_NICE = 15 };

bool thread_start(pthread_t *thread, void *(*run)(void *), void *context, struct error *error)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int code = pthread_create(thread, NULL, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = code;
    return code == 0 || FAIL_ERRNO(error, "cuelight", "start a thread");
}

bool thread_make_real_time(pthread_t thread)
{
    return pthread_setschedparam(thread, SCHED_FIFO,
                                 &(struct sched_param){.sched_priority = PRIORITY}) == 0;
}

void thread_lower_priority(void)
{
    /* On Linux, each thread has its own nice value. A failure only makes other threads slower. */
    (void)setpriority(PRIO_PROCESS, (id_t)gettid(), BACKGROUND_NICE);
}

void thread_disable_timer_slack(void)
{
    (void)prctl(PR_SET_TIMERSLACK, 1UL); /* a failure costs at most 50 µs per wake-up */
}

static bool init_lock(pthread_mutex_t *lock)
{
    pthread_mutexattr_t attributes;
    if (pthread_mutexattr_init(&attributes) != 0) {
        return false;
    }
    bool inherits = pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT) == 0 &&
                    pthread_mutex_init(lock, &attributes) == 0;
    pthread_mutexattr_destroy(&attributes);
    return inherits || pthread_mutex_init(lock, NULL) == 0;
}

bool monitor_init(struct monitor *monitor)
{
    monitor->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return init_lock(&monitor->lock);
}

void monitor_destroy(struct monitor *monitor)
{
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->lock);
}

void monitor_lock(struct monitor *monitor)
{
    pthread_mutex_lock(&monitor->lock);
}

void monitor_unlock(struct monitor *monitor)
{
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_wake_all(struct monitor *monitor)
{
    pthread_cond_broadcast(&monitor->changed);
}

void monitor_wait(struct monitor *monitor)
{
    pthread_cond_wait(&monitor->changed, &monitor->lock);
}

bool monitor_wait_until(struct monitor *monitor, int64_t time_us)
{
    struct timespec deadline = timespec_of(time_us);
    return pthread_cond_clockwait(&monitor->changed, &monitor->lock, CLOCK_MONOTONIC, &deadline) ==
           0;
}
