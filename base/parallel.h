/* Runs independent jobs on the machine's cores. */
#ifndef CUELIGHT_BASE_PARALLEL_H
#define CUELIGHT_BASE_PARALLEL_H

#include <stddef.h>

#include "base/error.h"

typedef bool parallel_job(void *context, size_t index, struct error *error);

/*
 * Calls `job` for each index below `count`, on the calling thread and up to seven more. No job
 * starts after one has failed; the error is then that of a failed job.
 */
bool parallel_run(size_t count, parallel_job *job, void *context, struct error *error);

#endif
