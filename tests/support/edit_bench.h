/* A document with its outline and a selection, for tests of edits. */
#ifndef CUELIGHT_TESTS_SUPPORT_EDIT_BENCH_H
#define CUELIGHT_TESTS_SUPPORT_EDIT_BENCH_H

#include "editor/edit/cue_edits.h"
#include "editor/edit/outline.h"
#include "editor/edit/storage.h"

struct edit_bench {
    struct document document;
    struct origin origin;
    struct outline outline;
    struct selection selection;
    struct editing editing;
    struct bytes text;
};

void edit_bench_open(struct edit_bench *bench, const char *path);
void edit_bench_close(struct edit_bench *bench);

/* Commits what is pending, and builds the outline again. */
void edit_bench_step(struct edit_bench *bench);

/* The document as JSON with ' for ", on one line. It lasts until the next call. */
const char *edit_bench_text(struct edit_bench *bench);

#endif
