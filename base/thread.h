/* Threads with timing requirements, and the monitor that synchronises them with other threads. */
#ifndef CUELIGHT_BASE_THREAD_H
#define CUELIGHT_BASE_THREAD_H

#include <pthread.h>
#include <stdint.h>

#include "base/error.h"

/*
 * Starts a thread with all signals blocked, leaving those to the application. The caller joins it.
 */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *context, struct error *error);

/* Switches the thread to SCHED_FIFO. Returns false if that is not permitted. */
bool thread_make_real_time(pthread_t thread);

/* Lowers the priority of the calling thread, and of the threads that it starts afterwards. */
void thread_lower_priority(void);

/* Stops Linux from delaying the calling thread's wake-ups to save power. */
void thread_disable_timer_slack(void);

/* A priority-inheritance mutex with a condition variable. */
struct monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

/* Returns false if the mutex cannot be created. */
bool monitor_init(struct monitor *monitor);
void monitor_destroy(struct monitor *monitor);
void monitor_lock(struct monitor *monitor);
void monitor_unlock(struct monitor *monitor);
void monitor_wake_all(struct monitor *monitor);

/* Waits for `monitor_wake_all`. The caller must hold the lock. Wake-ups may be spurious. */
void monitor_wait(struct monitor *monitor);

/* Like `monitor_wait`, but returns false once the monotonic clock reaches `time_us`. */
bool monitor_wait_until(struct monitor *monitor, int64_t time_us);

#endif
