#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/param.h>

#include "base/thread.h"

enum { MAX_THREADS = 8 }; /* each job holds its own buffers, so this bounds the memory */

struct work {
    parallel_job *job;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    struct error *error; /* written by the first job to fail */
};

static void *run_jobs(void *context)
{
    struct work *work = context;
    struct error error;
    for (size_t index; !work->failed && (index = work->next++) < work->count;) {
        if (!work->job(work->context, index, &error) && !atomic_exchange(&work->failed, true)) {
            *work->error = error;
        }
    }
    return NULL;
}

bool parallel_run(size_t count, parallel_job *job, void *context, struct error *error)
{
    struct work work = {.job = job, .context = context, .count = count, .error = error};
    cpu_set_t usable;
    size_t cores =
        sched_getaffinity(0, sizeof usable, &usable) == 0 ? (size_t)CPU_COUNT(&usable) : 1;
    size_t wanted = MIN(MIN(cores, MAX_THREADS), count);
    pthread_t threads[MAX_THREADS];
    size_t started = 0;
    /* A thread that cannot be started only leaves more jobs for the others. */
    struct error ignored;
    while (started + 1 < wanted && thread_start(&threads[started], run_jobs, &work, &ignored)) {
        started++;
    }
    run_jobs(&work);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
    return !work.failed;
}
