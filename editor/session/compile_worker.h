/* Checks and compiles a document in the background, always the latest version that it was given. */
#ifndef CUELIGHT_EDITOR_SESSION_COMPILE_WORKER_H
#define CUELIGHT_EDITOR_SESSION_COMPILE_WORKER_H

#include "editor/model/document.h"
#include "formats/playable.h"

struct compile_result {
    uint64_t revision;
    struct problems problems;  /* their lines lead to the document's nodes; their nodes are gone */
    struct playable playable;  /* empty where the show has errors, other than frames too large */
    uint8_t *loads;            /* of the busiest bus in each frame, in percent up to 255 */
    ARRAY_OF(node_id) on_chip; /* the lines of the blinks that run on a chip, in order */
};

void compile_result_free(struct compile_result *result);

bool compile_result_runs_on_chip(const struct compile_result *result, node_id id);

struct compile_worker;

struct compile_worker *compile_worker_open(struct error *error);
void compile_worker_close(struct compile_worker *worker);

/* It works on a copy. False when memory runs out. */
bool compile_worker_submit(struct compile_worker *worker, const struct document *document,
                           uint64_t revision);

/* Hands the latest product over, if there is a new one. */
bool compile_worker_poll(struct compile_worker *worker, struct compile_result *result);

#endif
