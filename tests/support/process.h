/* Runs a program and captures its output. */
#ifndef CUELIGHT_TESTS_SUPPORT_PROCESS_H
#define CUELIGHT_TESTS_SUPPORT_PROCESS_H

#include <sys/types.h>

#include "base/bytes.h"
#include "base/text.h"

struct process {
    pid_t id;
    struct short_string out_path, err_path;
    double started_s;

    /* Set by `process_wait`. */
    int status; /* 128 + the signal number if it was killed */
    const char *out, *err;
    double seconds, processor_seconds, peak_mb;
    struct bytes captured[2];
};

/* Starts a program in the scratch folder. `words` is its argv, ending with NULL. */
struct process process_start(const char *const *words);
bool process_has_ended(const struct process *process); /* `process_wait` is still required */
void process_wait(struct process *process);
struct process process_run(const char *const *words);
void process_free(struct process *process);

/* Runs the program under test. Release the result with `process_free`. */
#define CUELIGHT(...) process_run((const char *const[]){PROGRAM, __VA_ARGS__, NULL})

/* Requires status 0, and frees the process. Its standard output is valid until the next call. */
const char *expect_success(struct process process);

double monotonic_s(void);

#endif
