/* A document with its outline and a selection, for tests of edits. */
#ifndef CUELIGHT_TESTS_SUPPORT_EDIT_HARNESS_H
#define CUELIGHT_TESTS_SUPPORT_EDIT_HARNESS_H

#include "editor/model/cue_edits.h"
#include "editor/model/outline.h"
#include "editor/model/storage.h"

struct edit_harness {
    struct document document;
    struct origin origin;
    struct outline outline;
    struct selection selection;
    struct edit_context context;
    struct bytes text;
};

void edit_harness_open(struct edit_harness *harness, const char *path);
void edit_harness_close(struct edit_harness *harness);

/* Commits the pending edits, and rebuilds the outline. */
void edit_harness_step(struct edit_harness *harness);

/* Returns the document as one line of JSON, with ' for ". It is valid until the next call. */
const char *edit_harness_text(struct edit_harness *harness);

#endif
