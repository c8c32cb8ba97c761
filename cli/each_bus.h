/* Runs a job on each bus of a rig, then turns its outputs off. Used by `probe` and `off`. */
#ifndef CUELIGHT_CLI_EACH_BUS_H
#define CUELIGHT_CLI_EACH_BUS_H

#include "cli/command.h"
#include "engine/output/probe.h"
#include "engine/stream/stream.h"

typedef bool bus_job(struct link *link, void *context, struct error *error);

/*
 * A job gets its link after `probe_set_up`, and should leave it dark. `job` may be NULL. A failure
 * on one bus is printed, and does not stop the others.
 */
enum exit_status on_each_bus(const struct arguments *arguments, const struct stream *stream,
                             bus_job *job, void *context);

#endif
