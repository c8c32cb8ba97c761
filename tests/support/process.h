/* Runs a program, and gathers what it printed. */
#ifndef CUELIGHT_TESTS_SUPPORT_PROCESS_H
#define CUELIGHT_TESTS_SUPPORT_PROCESS_H

#include <sys/types.h>

#include "base/bytes.h"
#include "base/text.h"

struct process {
    pid_t id;
    struct short_string out_path, err_path;
    double started_s;

    /* Once it has ended. */
    int status; /* 128 and the number, for a signal */
    const char *out, *err;
    double seconds, processor_seconds, peak_mb;
    struct bytes held[2];
};

/* `words` ends with NULL. It runs in the scratch folder. */
struct process process_start(const char *const *words);
bool process_has_ended(const struct process *process); /* it must still be waited for */
void process_wait(struct process *process);
struct process process_run(const char *const *words);
void process_free(struct process *process);

/* The program under test. */
#define CUELIGHT(...) process_run((const char *const[]){PROGRAM, __VA_ARGS__, NULL})

double monotonic_s(void);

#endif
