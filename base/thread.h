/* Threads that keep time, and the lock that they share with the rest of a program. */
#ifndef CUELIGHT_BASE_THREAD_H
#define CUELIGHT_BASE_THREAD_H

#include <pthread.h>
#include <stdint.h>

#include "base/error.h"

/* The thread takes no signals: those are for the program's own threads. */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *context, struct error *error);

/* False where that is not allowed. */
bool thread_make_real_time(pthread_t thread);

/* Keeps Linux from putting the calling thread's wake-ups off to save power. */
void thread_disable_timer_slack(void);

/* A lock that lends its holder the priority of those who wait for it, and a condition. */
struct monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

bool monitor_init(struct monitor *monitor);
void monitor_destroy(struct monitor *monitor);
void monitor_enter(struct monitor *monitor);
void monitor_leave(struct monitor *monitor);
void monitor_wake_all(struct monitor *monitor);

void monitor_wait(struct monitor *monitor);

/* Until a time of the monotonic clock; false once that has come. It may wake for no reason. */
bool monitor_wait_until(struct monitor *monitor, int64_t time_us);

#endif
