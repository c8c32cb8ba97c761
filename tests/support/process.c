#include "tests/support/process.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

double monotonic_s(void)
{
    struct timespec now;
    require(clock_gettime(CLOCK_MONOTONIC, &now) == 0);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool redirect(int descriptor, const char *path, int flags)
{
    int opened = open(path, flags | O_CLOEXEC, 0600);
    return opened >= 0 && dup2(opened, descriptor) >= 0;
}

struct process process_start(const char *const *words)
{
    static int count;
    count++;
    struct short_string folder = scratch_path("");
    struct process process = {.out_path = scratch_write(format_text("out-%d", count).text, ""),
                              .err_path = scratch_write(format_text("err-%d", count).text, ""),
                              .started_s = monotonic_s()};
    process.id = fork();
    require(process.id >= 0);
    if (process.id == 0) {
        if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && chdir(folder.text) == 0 &&
            redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            redirect(STDOUT_FILENO, process.out_path.text, O_WRONLY) &&
            redirect(STDERR_FILENO, process.err_path.text, O_WRONLY)) {
            execvp(words[0], (char *const *)words);
        }
        _exit(127);
    }
    return process;
}

bool process_has_ended(const struct process *process)
{
    siginfo_t info = {0};
    require(waitid(P_PID, (id_t)process->id, &info, WEXITED | WNOHANG | WNOWAIT) == 0);
    return info.si_pid != 0;
}

void process_wait(struct process *process)
{
    int status;
    struct rusage usage;
    require(wait4(process->id, &status, 0, &usage) == process->id);
    process->seconds = monotonic_s() - process->started_s;
    process->processor_seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                                 (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    process->peak_mb = (double)usage.ru_maxrss / 1024;
    process->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    process->captured[0] = scratch_read(process->out_path.text);
    process->captured[1] = scratch_read(process->err_path.text);
    process->out = (const char *)process->captured[0].data;
    process->err = (const char *)process->captured[1].data;
}

struct process process_run(const char *const *words)
{
    struct process process = process_start(words);
    process_wait(&process);
    return process;
}

void process_free(struct process *process)
{
    bytes_free(&process->captured[0]);
    bytes_free(&process->captured[1]);
}

const char *expect_success(struct process process)
{
    static struct process last;
    require_that(process.status == 0, "%s", process.err);
    process_free(&last);
    last = process;
    return last.out;
}
