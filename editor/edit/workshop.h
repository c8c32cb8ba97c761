/* Checks and compiles a document in the background, always the latest version that it was given. */
#ifndef CUELIGHT_EDITOR_EDIT_WORKSHOP_H
#define CUELIGHT_EDITOR_EDIT_WORKSHOP_H

#include "editor/edit/document.h"
#include "formats/playable.h"

struct product {
    uint64_t revision;
    struct problems problems;   /* their lines lead to the document's nodes; their nodes are gone */
    struct playable playable;   /* empty where the show has errors, other than frames too large */
    uint8_t *loads;             /* of the busiest bus in each frame, in percent up to 255 */
    ARRAY_OF(unsigned) on_chip; /* the lines of the blinks that run on a chip, in order */
};

void product_free(struct product *product);

bool product_runs_on_chip(const struct product *product, unsigned line);

struct workshop;

struct workshop *workshop_open(struct error *error);
void workshop_close(struct workshop *workshop);

/* It works on a copy. False when memory runs out. */
bool workshop_order(struct workshop *workshop, const struct document *document, uint64_t revision);

/* Hands the latest product over, if there is a new one. */
bool workshop_collect(struct workshop *workshop, struct product *product);

#endif
