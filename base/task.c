#include "base/task.h"

static void *run_task(void *context)
{
    struct task *task = context;
    task->run(task->context);
    task->has_returned = true;
    return NULL;
}

bool task_start(struct task *task, void (*run)(void *context), void *context, struct error *error)
{
    task->run = run;
    task->context = context;
    task->has_returned = false;
    task->is_started = thread_start(&task->thread, run_task, task, error);
    return task->is_started;
}

bool task_join(struct task *task, bool wait)
{
    if (!task->is_started || !(wait || task->has_returned)) {
        return false;
    }
    pthread_join(task->thread, NULL);
    task->is_started = false;
    return true;
}
