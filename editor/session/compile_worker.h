/* Checks and compiles a document on a background thread. A new job replaces one that is waiting. */
#ifndef CUELIGHT_EDITOR_SESSION_COMPILE_WORKER_H
#define CUELIGHT_EDITOR_SESSION_COMPILE_WORKER_H

#include "editor/model/document.h"
#include "formats/playable_file.h"

struct compile_result {
    uint64_t revision;
    struct problems problems;  /* use `problem_node_id`; their `node` pointers are invalid */
    struct playable playable;  /* empty if the show has errors other than bus overloads */
    uint8_t *loads;            /* per frame, for the busiest bus, in percent up to 255 */
    ARRAY_OF(node_id) on_chip; /* sorted ids of the blinks that run on a chip */
};

void compile_result_free(struct compile_result *result);

/* Returns whether the cue with that id is a blink that a chip's own blinker runs. */
bool compile_result_runs_on_chip(const struct compile_result *result, node_id id);

struct compile_worker;

/* Starts the worker thread. Returns NULL on failure. */
struct compile_worker *compile_worker_open(struct error *error);

/* Waits for the running job, and frees the worker. Does nothing if `worker` is NULL. */
void compile_worker_close(struct compile_worker *worker);

/* Queues a copy of the document for compiling. Returns false if out of memory. */
bool compile_worker_submit(struct compile_worker *worker, const struct document *document,
                           uint64_t revision);

/* Moves the newest result into `result`, which the caller frees. Returns false if there is none. */
bool compile_worker_poll(struct compile_worker *worker, struct compile_result *result);

#endif
